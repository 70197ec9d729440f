package keyformat

import (
	"bytes"
	"encoding/asn1"
	"encoding/base64"
	"encoding/json"
	"strings"
	"unicode"

	"github.com/etajac/etajac/internal/protocol/textfile"
)

const dashes = "-----"

// Identify names a file that is easily taken for an etajac key, as in "an SSH
// public key", or returns "". The result holds no text from the file.
func Identify(data []byte) string {
	if what := identifyDER(data); what != "" {
		return what + " in DER"
	}
	if bytes.HasPrefix(data, []byte("age-encryption.org/")) {
		return "a file encrypted with age"
	}
	decoded, err := textfile.Decode(data)
	if err != nil {
		return "binary data"
	}
	text := squeeze(string(decoded))
	if text == "" {
		return "empty"
	}
	if _, rest, ok := strings.Cut(text, dashes+"BEGIN "); ok {
		label, rest, _ := strings.Cut(rest, dashes)
		body, _, _ := strings.Cut(rest, dashes)
		return identifyPEM(label, body)
	}
	if what := identifyJSON(decoded); what != "" {
		return what
	}
	for _, known := range [][2]string{
		{" " + lineMark + "hybrid-", "a key of the Go package hybrid"},
		{" " + lineMark, "another value of the Go library"},
		{" AGE-SECRET-KEY-", "an age private key"},
		{" AGE-PLUGIN-", "an age private key"},
		{" PuTTY-User-Key-File-", "a PuTTY SSH private key"},
		{" BEGIN SSH2 PUBLIC KEY", "an SSH public key"},
		{" ssh-ed25519", "an SSH public key"},
		{" ssh-rsa", "an SSH public key"},
		{" ssh-dss", "an SSH public key"},
		{" ecdsa-sha2-", "an SSH public key"},
		{" sk-ssh-", "an SSH public key"},
		{" sk-ecdsa-", "an SSH public key"},
		{" untrusted comment: signature from minisign", "a minisign signature"},
		{" trusted comment:", "a minisign signature"},
		{" minisign public key", "a minisign public key"},
		{" minisign encrypted secret key", "a minisign private key"},
		{" minisign secret key", "a minisign private key"},
		{" untrusted comment:", "a minisign or signify file"},
	} {
		if strings.Contains(" "+text, known[0]) {
			return known[1]
		}
	}
	for word := range strings.FieldsSeq(text) {
		switch {
		case len(word) >= 62 && strings.HasPrefix(word, "age1"):
			return "an age public key"
		case len(word) == 56 && strings.HasPrefix(word, "RW"):
			return "a minisign public key"
		}
	}
	return ""
}

// squeeze turns each run of white space, invisible characters and mail's
// quotation marks into one space.
func squeeze(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return isMargin(r) || unicode.Is(unicode.Cf, r) }), " ")
}

func identifyPEM(label, body string) string {
	switch label {
	case "OPENSSH PRIVATE KEY":
		return "an SSH private key"
	case "SSH SIGNATURE":
		return "an SSH signature"
	case "AGE ENCRYPTED FILE":
		return "a file encrypted with age"
	case "CERTIFICATE":
		return "an X.509 certificate"
	case "ENCRYPTED PRIVATE KEY":
		return "an encrypted PKCS#8 private key"
	case "RSA PRIVATE KEY", "RSA PUBLIC KEY":
		return "an RSA key (PKCS#1)"
	case "EC PRIVATE KEY", "EC PARAMETERS":
		return "an elliptic-curve key (SEC 1)"
	}
	if strings.HasPrefix(label, "PGP ") {
		return "an OpenPGP key or signature"
	}
	der, _ := base64.StdEncoding.DecodeString(strings.ReplaceAll(body, " ", ""))
	if what := identifyDER(der); what != "" {
		return what
	}
	return "another program's PEM file"
}

// identifyDER reads just the algorithm of a PKCS#8 or X.509 key: the parsers of
// crypto/x509 would do arithmetic on a hostile key.
func identifyDER(der []byte) string {
	var key struct {
		Version   int `asn1:"optional,default:-1"` // only a private key has one
		Algorithm struct{ ID asn1.ObjectIdentifier }
	}
	if _, err := asn1.Unmarshal(der, &key); err != nil {
		return ""
	}
	algorithm := "another program's"
	switch key.Algorithm.ID.String() {
	case "1.3.101.110":
		algorithm = "an X25519"
	case "1.3.101.111":
		algorithm = "an X448"
	case "1.3.101.112":
		algorithm = "an Ed25519"
	case "1.3.101.113":
		algorithm = "an Ed448"
	case "1.2.840.10045.2.1":
		algorithm = "an elliptic-curve"
	case "1.2.840.113549.1.1.1":
		algorithm = "an RSA"
	}
	if key.Version < 0 {
		return algorithm + " public key (X.509)"
	}
	return algorithm + " private key (PKCS#8)"
}

// ParameterFile is what [Identify] calls a parameter file.
const ParameterFile = "a parameter file"

func identifyJSON(text []byte) string {
	var members struct{ Family, Genus, Set, Kty json.RawMessage }
	switch err := json.Unmarshal(text, &members); {
	case err != nil && bytes.Contains(text, []byte(`"family":`)):
		return ParameterFile // a damaged one, of which its own reader can say more
	case err != nil:
		return ""
	case members.Family != nil || members.Genus != nil || members.Set != nil:
		return ParameterFile
	case members.Kty != nil:
		return "a JSON Web Key"
	}
	return ""
}
