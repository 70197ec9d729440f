//go:build !purego

package cpufeature

const assembly = true
