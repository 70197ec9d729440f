package agehybrid

import (
	"fmt"
	"strings"

	"github.com/etajac/etajac/internal/protocol/keys"
	"github.com/etajac/etajac/internal/protocol/textfile"
)

const pluginName = "etajac"

// decode returns the bytes of the one key in file. Its errors do not quote the
// file, which may be a secret given in the wrong place.
func decode(file, prefix string, bech32 func(string) (name string, data []byte, err error)) ([]byte, error) {
	text, err := textfile.Decode([]byte(file))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", keys.ErrFormat, err)
	}
	var found []string
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			found = append(found, line)
		}
	}
	if len(found) != 1 {
		return nil, fmt.Errorf("%w: it needs one line that starts with %s, and has %d lines besides comments", keys.ErrFormat, prefix, len(found))
	}
	if !strings.HasPrefix(found[0], prefix) {
		return nil, fmt.Errorf("%w: it does not start with %s", keys.ErrFormat, prefix)
	}
	name, data, err := bech32(found[0])
	if err != nil || name != pluginName {
		return nil, fmt.Errorf("%w: it starts with %s, but a character is wrong or missing", keys.ErrFormat, prefix)
	}
	return data, nil
}

func set[K any](k *K, text []byte, parse func(string) (*K, error)) error {
	if k == nil {
		return keys.ErrNoKey
	}
	parsed, err := parse(string(text))
	if err != nil {
		return err
	}
	*k = *parsed
	return nil
}
