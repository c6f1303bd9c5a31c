from tranchery._launcher import main

main()
