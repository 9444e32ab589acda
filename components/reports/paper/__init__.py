"""A briefing: one model of the paper, written as a Word document, a web page or a workbook."""
