from cdmer.cli import main

main()
