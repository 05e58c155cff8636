"""The field's programme, within the limits that its wells share."""
