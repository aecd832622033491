from chagas.commands.cli import main

main()
