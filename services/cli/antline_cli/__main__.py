from antline_cli.main import main

main()
