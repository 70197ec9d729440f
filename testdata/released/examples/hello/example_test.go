package main

func Example() {
	main()
	// Output:
	// agreed: true
	// verified: true
}
