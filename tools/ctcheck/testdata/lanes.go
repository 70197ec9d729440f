package engine

// ctcheck adds this file to package engine for its path "lanes". Four lanes then
// run all the Go code that otherwise only eight do, and valgrind has no eight.
func init() {
	use := laneUses[8]
	use.minOnSurface = 4
	laneUses[4] = use
}
