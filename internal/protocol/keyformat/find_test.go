package keyformat

import (
	"encoding"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"mime/quotedprintable"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/etajac/etajac/internal/testkit"
)

func replace(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func wrap(width int) func(string) string {
	line := regexp.MustCompile(".{" + strconv.Itoa(width) + "}")
	return func(s string) string { return line.ReplaceAllString(s, "$0\n") }
}

func margin(prefix string) func(string) string {
	return func(s string) string { return prefix + strings.ReplaceAll(s, "\n", "\n"+prefix) }
}

// eachLine formats every line with its number, which starts at 7 so that it grows longer.
func eachLine(format string) func(string) string {
	return func(s string) (text string) {
		for i, line := range strings.Split(strings.TrimSuffix(s, "\n"), "\n") {
			text += fmt.Sprintf(format, 7+i, line) + "\n"
		}
		return text
	}
}

// deliveries is what editors, mail, chat and configuration do to a text.
func deliveries() map[string]func(string) string {
	utf16 := func(order unicode.Endianness, bom unicode.BOMPolicy) func(string) string {
		return func(s string) string { return must(unicode.UTF16(order, bom).NewEncoder().String(s)) }
	}
	return map[string]func(string) string{
		"CRLF": replace("\n", "\r\n"), "CR": replace("\n", "\r"), "indented": margin(" \t  "), "spaced": replace("\n", "\n\n"),
		"quoted": margin("> > "), "one line": replace("\n", " "), "invisible": replace("\n", "\u00a0\u200b\n"),
		"UTF-16": utf16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"BOM":        func(s string) string { return "\ufeff" + s },
		"no newline": strings.TrimSpace,
		"in a mail":  func(s string) string { return "Subject: cl\xe9\n\n```\n" + s + "```\n-----\nSet: none\n" },
		"after PEM":  func(s string) string { return "-----BEGIN X-----\nAA==\n-----END X-----\n" + s },

		"joined": replace("\n", ""), "no spaces": replace("\n", "", " ", ""),
		"wrapped at 7": wrap(7), "wrapped at 30": wrap(30), "wrapped at 72": wrap(72),
		"joined and wrapped": func(s string) string { return wrap(76)(replace("\n", " ")(s)) },
		"wrapped and quoted": func(s string) string { return margin("> ")(wrap(40)(s)) },
		"em dashes":          replace("--", "\u2014"), "en and em dashes": replace("---", "\u2014", "--", "\u2013"),
		"other hyphens": replace("-", "\u2011"), "minus signs": replace("-", "\u2212"),
		"a dash short": replace("-----", "----"), "dash-escaped": replace("-----B", "- -----B", "-----E", "- -----E"),
		"no padding": replace("=\n", "\n"), "mojibake": replace(" ", "\u00c2\u00a0"),
		"Windows-1252": func(s string) string {
			return must(charmap.Windows1252.NewEncoder().String(replace("---", "\u2014", "--", "\u2013", " ", "\u00a0")(s)))
		},
		"in a reply": func(s string) string { return "Is it this?\n" + s + "\n" + margin("> ")(s) },
		"in prose": func(s string) string {
			return "It starts at -----BEGIN ETAJAC PUBLIC KEY-----, so:\n" + s + "face it\n"
		},
		"in a shell script": margin("# "), "in code": margin("\t// "), "in a diff": margin("+"), "initials": margin("JD> "),
		"a chat's log": eachLine("[12:%02d] <bob> %s"), "a job's log": eachLine("2027-01-02T03:04:%02d.5Z %s"), "numbered": eachLine("%6d\t%s"),
		"code spans": eachLine("`%[2]s`"), "joined strings": eachLine(`	"%[2]s\n" +`), "a list of strings": eachLine(`'%[2]s',`),
		"base64": func(s string) string { return wrap(76)(base64.StdEncoding.EncodeToString([]byte(s))) },

		".env":          func(s string) string { return "A=1\nKEY=\"" + replace("\n", `\n`)(s) + "\"\nB=2\n" },
		"escaped CRLF":  replace("\n", `\r\n`),
		"escaped twice": replace("\n", `\\n`),
		"continued":     replace("\n", " \\\n"),
		"Markdown":      replace("-", `\-`, "+", `\+`),
		"JSON": func(s string) string {
			return replace("/", `\/`, "+", `\u002b`)(string(must(json.Marshal(map[string]string{"key": s}))))
		},
		"HTML": func(s string) string {
			return "<p>" + replace("\n", "<br/>", " ", "&nbsp;", "+", "&#43;")(html.EscapeString(s)) + "</p>"
		},
		"a URL": url.PathEscape, "a form": url.QueryEscape,
		"quoted-printable": func(s string) string {
			var b strings.Builder
			w := quotedprintable.NewWriter(&b)
			must(w.Write([]byte(s)))
			must(0, w.Close())
			return b.String()
		},
	}
}

// bare is a file's text without its comment, which a delivery may alter.
func bare(f *File) string {
	g := *f
	g.Comment = ""
	return string(g.Marshal())
}

func TestFilesAsPeopleKeepThem(t *testing.T) {
	for change, deliver := range deliveries() {
		for _, name := range sampleNames() {
			if !testkit.Long() && !strings.HasPrefix(name, "default") && name != "custom-locked.key" && name != "k127-sign.pub" {
				continue
			}
			if f, err := Parse([]byte(deliver(text(name)))); err != nil || bare(f) != bare(sample(name)) {
				t.Errorf("%s, %s: %v", name, change, err)
			}
		}
	}
}

func oneLine(name string) string {
	f := sample(name)
	return string(must(must(open(f, groupOf(f))).(encoding.TextMarshaler).MarshalText())) + "\n"
}

func TestOneLineKeys(t *testing.T) {
	for _, name := range []string{"default-kex.key", "default-kex.pub", "k127-sign.key", "k127-sign.pub"} {
		line := oneLine(name)
		for change, deliver := range deliveries() {
			if change == "in prose" {
				deliver = func(s string) string { return "It is " + strings.TrimSpace(s) + " face it" }
			}
			if f, err := Parse([]byte(deliver(line))); err != nil || bare(f) != bare(sample(name)) {
				t.Errorf("%s, %s: %v", name, change, err)
			}
		}
		line = strings.TrimSpace(line)
		for _, damaged := range []string{line[:len(line)-1], line[:len(line)-2], line + "00", line + "x", line[:len(line)-1] + "g", line[:30], line[:35]} {
			if _, err := Parse([]byte(damaged)); !errors.Is(err, ErrFormat) {
				t.Errorf("%s: %v", damaged, err)
			}
		}
	}
}

func TestTwoKeysAreNeverTakenForOne(t *testing.T) {
	a, b := text("default-kex.pub"), text("default-peer.pub")
	for change, deliver := range deliveries() {
		texts := []string{a + deliver(b), deliver(b) + a}
		if change == "a URL" || change == "a form" || change == "HTML" || change == "base64" || strings.HasPrefix(change, "UTF-16") {
			texts = []string{deliver(a + b)} // these hide a BEGIN line, so they take a whole text
		}
		for _, both := range texts {
			if _, err := Parse([]byte(both)); !errors.Is(err, ErrKind) {
				t.Errorf("%s: %v", change, err)
			}
		}
	}
	for _, both := range []string{
		a + text("default-kex.key"), b[:100] + a, strings.Repeat(a, maxCopies+1),
		oneLine("default-kex.pub") + oneLine("default-peer.pub"),
	} {
		if _, err := Parse([]byte(both)); !errors.Is(err, ErrKind) {
			t.Errorf("%s: %v", both, err)
		}
	}
	if _, err := Parse([]byte(a + margin("> ")(a[:100]))); err != nil {
		t.Errorf("with a part of itself: %v", err)
	}
}

func TestComments(t *testing.T) {
	for _, comment := range []string{"bob@work", "Zo\u00eb <zoe@example.org>", `HOME\nick`, "Set: a,  Version: 2 --- 100%41 =3D", "> \u043a\u043b\u044e\u0447"} {
		f := sample("custom-locked.key")
		if err := f.SetComment(comment); err != nil {
			t.Fatal(err)
		}
		for _, deliver := range []func(string) string{margin(""), margin("> "), replace("\n", "\r\n")} {
			again := must(Parse([]byte(deliver(string(f.Marshal())))))
			if _, err := again.Unlock(passphrase); err != nil || again.Comment != comment {
				t.Errorf("%q reads back as %q, %v", comment, again.Comment, err)
			}
		}
	}
	for _, comment := range []string{"a\nb", " a", "a\x1b[2J", "caf\xe9", "END ETAJAC", strings.Repeat("x", 1025), oneLine("default-kex.key")[:99]} {
		if f := sample("default-kex.pub"); f.SetComment(comment) == nil || f.Comment != "" {
			t.Errorf("%q is accepted", comment)
		}
	}

	// One that is added by hand may stand anywhere among the headers.
	const comment = "Comment: the key of Bob\n"
	for _, name := range []string{"default-kex.pub", "default.sig", "custom-kex.pub"} {
		for _, place := range []func(string) string{replace("Key-ID", comment+"Key-ID"), replace("Set", comment+"Set"), replace("\n\n", "\n"+comment+"\n")} {
			for i, deliver := range []func(string) string{margin(""), replace("\n", " "), replace("\n", `\n`), replace("\n\n", "\n"), replace("key of", "key\nof")} {
				f, err := Parse([]byte(deliver(place(text(name)))))
				if err != nil || bare(f) != text(name) || f.Comment != "the key of Bob" {
					t.Errorf("%s, delivery %d: %+v, %v", name, i, f, err)
				}
			}
		}
	}
}
