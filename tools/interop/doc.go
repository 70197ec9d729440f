// Package interop has only tests. They run the library under libraries that it
// does not require, and so are a module of their own.
package interop
