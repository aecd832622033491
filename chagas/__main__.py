from chagas.cli import main

main()
