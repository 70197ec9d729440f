package keystest

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"log/slog"
	"reflect"
	"slices"
	"strings"
)

// Shows reports whether text spells the start of secret, which has at least 8 bytes.
func Shows(text string, secret []byte) bool {
	// The first bytes as text, as a list, and as the limb that holds them.
	head, limb := secret[:6], binary.LittleEndian.Uint64(secret)
	forms := []string{
		string(head), fmt.Sprintf("%x", head), base64.StdEncoding.EncodeToString(head),
		fmt.Sprintf("%d", limb), fmt.Sprintf("%x", limb),
	}
	for _, format := range []string{"%d", "%#x"} {
		var items []string
		for _, b := range head {
			items = append(items, fmt.Sprintf(format, b))
		}
		forms = append(forms, strings.Join(items, " "), strings.Join(items, ", "), strings.Join(items, ","))
	}
	return slices.ContainsFunc(forms, func(form string) bool { return strings.Contains(text, form) })
}

// FindLeaks returns the renderings that show secret. It renders pointer alone,
// dereferenced, and inside other values.
func FindLeaks[T any](pointer T, secret []byte) (leaks []string) {
	for _, holder := range []any{
		pointer, reflect.ValueOf(pointer).Elem().Interface(),
		[]T{pointer}, map[string]T{"key": pointer}, struct{ Key T }{pointer}, &struct{ key T }{pointer},
	} {
		for _, text := range render(holder) {
			if Shows(text, secret) {
				leaks = append(leaks, text)
			}
		}
	}
	return leaks
}

func render(value any) (texts []string) {
	for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%q", "%x", "%d", "%p"} {
		texts = append(texts, fmt.Sprintf(verb, value))
	}
	var log strings.Builder
	slog.New(slog.NewTextHandler(&log, nil)).Info("", "value", value)
	slog.New(slog.NewJSONHandler(&log, nil)).Info("", "value", value)
	encoded, _ := json.Marshal(value) // a refusal shows nothing
	return append(texts, log.String(), string(encoded))
}
