from epimotif.cli import main

main()
