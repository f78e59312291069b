"""The memoria de cálculo: a report for a reviewer, and a workbook of every check. See docs/report.md."""
