package memory

import "golang.org/x/sys/unix"

// available takes half of the installed memory to be in other use.
func available() Bytes {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return assumed
	}
	return Bytes(total / 2)
}
