"""The tables and sentences below the first screen, which the page and the workbook share."""
