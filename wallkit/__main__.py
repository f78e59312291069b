from wallkit.workbook.cli import main

main()
