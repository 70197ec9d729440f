// Package formats has only tests. They hold a second implementation of
// docs/formats.md, and check the library and its samples against it.
package formats
