package keyformat

import (
	"encoding/base64"
	"html"
	"regexp"
	"strconv"
	"strings"

	"github.com/etajac/etajac/internal/protocol/textfile"
)

// undoings each take off one layer of quoting, or return the text as it is.
var undoings = []func(string) string{unescapeBackslashes, stripMargins, unescapeHTML, unescapeURL, unescapeMail, decodeBase64}

var (
	backslashEscape = regexp.MustCompile(`(?s)\\+(u[[:xdigit:]]{4}|.)`)
	htmlTag         = regexp.MustCompile(`</?[A-Za-z][^<>@]*>`)
	urlEscape       = regexp.MustCompile(`%[[:xdigit:]]{2}`)
	number          = regexp.MustCompile(`[0-9]+`)
	mailEscape      = regexp.MustCompile(`=([0-9A-F]{2}|\n)`)
)

// unescapeBackslashes undoes the quoting of JSON, shells and .env files.
func unescapeBackslashes(text string) string {
	return backslashEscape.ReplaceAllStringFunc(text, func(escape string) string {
		switch escaped := strings.TrimLeft(escape, `\`); {
		case escaped == "n", escaped == "r", escaped == "t":
			return "\n"
		case len(escaped) == len("u0000"):
			return string(rune(fromHex(escaped[1:])))
		default:
			return escaped
		}
	})
}

// The longest margins that are looked for.
const maxLeftMargin, maxRightMargin = 200, 8

// stripMargins removes from each line what surrounds the BEGIN mark on its own,
// such as the "# " of a comment, a log's time or the quotes of a string in code.
// Numbers may differ from line to line.
func stripMargins(text string) string {
	const markDashes = "-–— "
	before, after, ok := strings.Cut(text, "BEGIN "+labelPrefix)
	after, _, _ = strings.Cut(after, "\n")
	left := strings.TrimSpace(strings.TrimRight(before[strings.LastIndexByte(before, '\n')+1:], markDashes))
	right := strings.TrimSpace(strings.TrimLeft(strings.TrimLeftFunc(after, isLabelRune), markDashes))
	if !ok || len(left) > maxLeftMargin {
		return text
	}
	if len(right) > maxRightMargin {
		right = ""
	}
	pattern := `(?m)^[ \t]*` + number.ReplaceAllLiteralString(regexp.QuoteMeta(left), number.String()) + `|` + regexp.QuoteMeta(right) + `[ \t]*$`
	margins, err := regexp.Compile(pattern)
	if err != nil || left+right == "" {
		return text
	}
	return margins.ReplaceAllLiteralString(text, "")
}

func isLabelRune(r rune) bool { return r == ' ' || 'A' <= r && r <= 'Z' }

// decodeBase64 reads a whole file that was encoded to fit in a variable.
func decodeBase64(text string) string {
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(strings.Join(strings.Fields(text), ""), "="))
	if err == nil {
		data, err = textfile.Decode(data)
	}
	if err != nil {
		return text
	}
	return string(data)
}

func unescapeHTML(text string) string {
	return html.UnescapeString(htmlTag.ReplaceAllString(text, "\n"))
}

func unescapeURL(text string) string {
	if strings.Contains(text, "BEGIN+ETAJAC") { // as a form spells a space
		text = strings.ReplaceAll(text, "+", " ")
	}
	return urlEscape.ReplaceAllStringFunc(text, escapedByte)
}

// unescapeMail undoes quoted-printable.
func unescapeMail(text string) string {
	return mailEscape.ReplaceAllStringFunc(text, func(escape string) string {
		if escape == "=\n" {
			return ""
		}
		return escapedByte(escape)
	})
}

func escapedByte(escape string) string { return string([]byte{byte(fromHex(escape[1:]))}) }

// fromHex takes up to four digits that a pattern has matched.
func fromHex(digits string) uint64 {
	n, _ := strconv.ParseUint(digits, 16, 16)
	return n
}
