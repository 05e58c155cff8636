"""A plan for people to read: the page, the workbook and the terminal."""
