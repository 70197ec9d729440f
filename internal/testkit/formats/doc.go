// Package formats has only tests. They hold a second implementation of
// docs/formats.md, and check the library and testdata/formats against it.
package formats
