package keyformat

import (
	"cmp"
	"crypto/cipher"
	"crypto/fips140"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/argon2"
	"golang.org/x/crypto/chacha20poly1305"
	"golang.org/x/text/unicode/norm"
)

// Costs are the parameters of Argon2id.
type Costs struct {
	MemoryKiB, Passes, Lanes uint32
}

// WrittenCosts keeps the whole command under 50 MB. It has half the memory of
// RFC 9106's second recommendation, and four times the passes. Only tests
// change it.
var WrittenCosts = Costs{MemoryKiB: 32 << 10, Passes: 12, Lanes: 4}

// The most that a file may ask for.
const (
	maxMemoryKiB = 256 << 10
	maxPasses    = 16
	maxLanes     = 16
)

const (
	costsFormat  = "m=%d,t=%d,p=%d"
	saltSize     = 16
	prefixSize   = saltSize + chacha20poly1305.NonceSizeX
	lockOverhead = prefixSize + chacha20poly1305.Overhead
)

func (c Costs) String() string { return fmt.Sprintf(costsFormat, c.MemoryKiB, c.Passes, c.Lanes) }

func (c *Costs) parse(text string) error {
	if _, err := fmt.Sscanf(text, costsFormat, &c.MemoryKiB, &c.Passes, &c.Lanes); err != nil || c.String() != text {
		return fmt.Errorf("%w: the Argon2id costs %s cannot be read", ErrFormat, quote(text))
	}
	return c.validate()
}

func (c Costs) validate() error {
	if c.MemoryKiB > maxMemoryKiB || c.Passes > maxPasses || c.Lanes > maxLanes {
		return fmt.Errorf("%w: the Argon2id costs are %v, and the most allowed is %v",
			ErrLimit, c, Costs{maxMemoryKiB, maxPasses, maxLanes})
	}
	if c.Passes == 0 || c.Lanes == 0 || c.MemoryKiB < 8*c.Lanes {
		return fmt.Errorf("%w: the costs %v are below Argon2id's minimum", ErrFormat, c)
	}
	return nil
}

// Locked reports whether f is a private key under a passphrase.
func (f *File) Locked() bool { return f.costs != nil }

// Costs returns the costs of a locked file.
func (f *File) Costs() Costs { return *f.costs }

// CheckPassphrase returns an error unless the first line of a file can hold
// passphrase, so that whatever locks a key can be given again.
func CheckPassphrase(passphrase string) error {
	switch {
	case passphrase == "":
		return errors.New("the passphrase is empty")
	case strings.ContainsRune(passphrase, utf8.RuneError):
		// Every bad byte decodes alike, which would weaken the passphrase.
		return errors.New("the passphrase is not Unicode text in UTF-8")
	case strings.ContainsAny(passphrase, "\r\n\x00"), strings.HasPrefix(passphrase, "\ufeff"):
		return errors.New("the passphrase holds a line break, a zero byte or a byte-order mark")
	case strings.HasPrefix(passphrase, "-----BEGIN "):
		return errors.New("it is a PEM file, not a passphrase")
	}
	return nil
}

// CheckCipher returns an [errors.ErrUnsupported] if no key can be locked or
// unlocked in this process.
func CheckCipher() error {
	if fips140.Enforced() {
		return fmt.Errorf("%w: a passphrase needs XChaCha20-Poly1305, which GODEBUG=fips140=only forbids", errors.ErrUnsupported)
	}
	return nil
}

// Lock returns an unlocked private key under a passphrase.
func (f *File) Lock(passphrase string, costs Costs) (*File, error) {
	if err := cmp.Or(f.expectUnlocked(PrivateKey), CheckPassphrase(passphrase), costs.validate()); err != nil {
		return nil, err
	}
	locked := *f
	locked.costs, locked.payload = &costs, make([]byte, prefixSize)
	_, _ = rand.Read(locked.payload) // it never fails
	aead, nonce, err := locked.cipher(passphrase)
	if err != nil {
		return nil, err
	}
	locked.payload = aead.Seal(locked.payload, nonce, f.payload, locked.associatedData())
	return &locked, nil
}

// Unlock returns a locked file without its passphrase.
func (f *File) Unlock(passphrase string) (*File, error) {
	if !f.Locked() {
		return nil, fmt.Errorf("%w: it has no passphrase", ErrKind)
	}
	aead, nonce, err := f.cipher(passphrase)
	if err != nil {
		return nil, err
	}
	unlocked := *f
	unlocked.costs = nil
	if unlocked.payload, err = aead.Open(nil, nonce, f.payload[prefixSize:], f.associatedData()); err != nil {
		return nil, ErrPassphrase
	}
	return &unlocked, nil
}

// cipher normalises the passphrase, because systems differ in how they spell
// an accented letter.
func (f *File) cipher(passphrase string) (aead cipher.AEAD, nonce []byte, err error) {
	if err := CheckCipher(); err != nil {
		return nil, nil, err
	}
	key := argon2.IDKey([]byte(norm.NFC.String(passphrase)), f.payload[:saltSize],
		f.costs.Passes, f.costs.MemoryKiB, uint8(f.costs.Lanes), chacha20poly1305.KeySize)
	defer clear(key)
	aead, err = chacha20poly1305.NewX(key)
	return aead, f.payload[saltSize:prefixSize], err
}

// associatedData is all that the file says in the clear, but for its comment.
func (f *File) associatedData() []byte {
	block := f.block()
	data := []byte(block.Type + "\n")
	for _, name := range slices.Sorted(maps.Keys(block.Headers)) {
		data = fmt.Appendf(data, "%s: %s\n", name, block.Headers[name])
	}
	return append(data, f.parameters...)
}
