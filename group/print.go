package group

import (
	"fmt"
	"io"
	"log/slog"
)

// String returns Name.
func (g Group) String() string {
	if g.set == nil {
		return "group.Group(none)"
	}
	return g.Name()
}

// String returns the text form.
func (v Element) String() string {
	text, err := v.MarshalText()
	if err != nil {
		return "group.Element(none)"
	}
	return string(text)
}

// Format prints the type and the set, whatever the verb, and never the value.
func (s Scalar) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, s.LogValue().String()) }

// LogValue gives log/slog what Format prints.
func (s Scalar) LogValue() slog.Value {
	if s.g == nil {
		return slog.StringValue("group.Scalar(none)")
	}
	return slog.StringValue("group.Scalar(" + s.g.Name() + ", redacted)")
}
