package params

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/etajac/etajac/internal/protocol/textfile"
)

// members is a parameter file as text.
type members struct {
	Name      string `json:"name"`
	Family    string `json:"family"`
	Genus     string `json:"genus"`
	P         string `json:"p"`
	Degree    string `json:"degree"`
	Modulus   string `json:"modulus"`
	S         string `json:"s"`
	T         string `json:"t"`
	Tau       string `json:"tau"`
	Order     string `json:"order"`
	Cofactor  string `json:"cofactor"`
	Lambda    string `json:"lambda"`
	Charpoly  string `json:"charpoly"`
	Generator string `json:"generator"`
	Seed      string `json:"seed,omitempty"`
	Counter   string `json:"counter,omitempty"`
}

type member struct {
	key   string
	value *string
}

// parameters returns the members that make up a set's identity, in the order
// of the digest.
func (m *members) parameters() []member {
	return []member{
		{"family", &m.Family}, {"genus", &m.Genus}, {"p", &m.P}, {"degree", &m.Degree},
		{"modulus", &m.Modulus}, {"s", &m.S}, {"t", &m.T}, {"tau", &m.Tau},
		{"order", &m.Order}, {"cofactor", &m.Cofactor}, {"lambda", &m.Lambda},
		{"charpoly", &m.Charpoly}, {"generator", &m.Generator},
	}
}

// maxMembers bounds the memory that the keys of one object can take.
const maxMembers = 64

func readRecord(data []byte) (*record, error) {
	if len(data) > MaxFileSize {
		return nil, fmt.Errorf("%w: the file has more than %d bytes", ErrLimit, MaxFileSize)
	}
	m, err := readMembers(data)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrFormat, err)
	}
	return m.record()
}

func readMembers(data []byte) (*members, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	object, err := readObject(text)
	if err != nil {
		return nil, err
	}
	m := new(members)
	if inner, ok := object["set"]; ok {
		for _, f := range m.parameters() {
			if _, ok := object[f.key]; ok {
				return nil, fmt.Errorf(`%q stands beside "set"`, f.key)
			}
		}
		if object, err = readObject(inner); err != nil {
			return nil, fmt.Errorf(`"set": %w`, err)
		}
	}
	for _, f := range append(m.parameters(), member{"name", &m.Name}, member{"seed", &m.Seed}, member{"counter", &m.Counter}) {
		if *f.value, err = readScalar(object[f.key]); err != nil {
			return nil, fmt.Errorf("%q: %w", f.key, err)
		}
		if f.key != "seed" {
			*f.value = strings.TrimSpace(*f.value)
		}
	}
	return m, nil
}

// readObject splits one JSON object into its members. Unlike json.Unmarshal it
// refuses a repeated key, which two readers could resolve differently.
func readObject(text []byte) (map[string]json.RawMessage, error) {
	dec := json.NewDecoder(bytes.NewReader(text))
	explain := func(err error) error {
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return errors.New("the JSON is cut short")
		}
		rest := bytes.TrimLeft(text[dec.InputOffset():], " \t\n")
		return fmt.Errorf("line %d: %w", 1+bytes.Count(text[:len(text)-len(rest)], []byte("\n")), err)
	}
	switch open, err := dec.Token(); {
	case errors.Is(err, io.EOF):
		return nil, errors.New("it is empty")
	case err != nil || open != json.Delim('{'):
		return nil, fmt.Errorf("it is not a JSON object: it starts with %s", quote(string(bytes.TrimSpace(text))))
	}
	object := make(map[string]json.RawMessage)
	for dec.More() {
		token, err := dec.Token()
		if err != nil {
			return nil, explain(err)
		}
		key, _ := token.(string)
		key = strings.ToLower(key) // as encoding/json matches them
		if _, ok := object[key]; ok {
			return nil, fmt.Errorf("the key %s appears twice", quote(key))
		}
		if len(object) == maxMembers {
			return nil, fmt.Errorf("it has more than %d members", maxMembers)
		}
		var value json.RawMessage
		if err := dec.Decode(&value); err != nil {
			return nil, explain(err)
		}
		object[key] = value
	}
	if _, err := dec.Token(); err != nil {
		return nil, explain(err)
	}
	if len(bytes.TrimSpace(text[dec.InputOffset():])) > 0 {
		return nil, explain(errors.New("text follows the object"))
	}
	return object, nil
}

// readScalar returns a string's value or a number's digits, and "" for null or
// an absent member.
func readScalar(raw json.RawMessage) (value string, err error) {
	switch {
	case len(raw) == 0:
		return "", nil
	case raw[0] == '"' || raw[0] == 'n':
		err = json.Unmarshal(raw, &value)
		return value, err
	case raw[0] == '-' || isDigit(rune(raw[0])):
		return string(raw), nil
	}
	return "", errors.New("it is neither a string nor a number")
}

// quote makes outside text short and safe to print.
func quote(s string) string {
	const limit = 40
	if len(s) > limit {
		return strconv.QuoteToASCII(s[:limit]) + "..."
	}
	return strconv.QuoteToASCII(s)
}
