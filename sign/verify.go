package sign

import (
	"bytes"
	"fmt"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/internal/protocol/keys"
)

// Verify reports whether sig is k's signature of msg, with no options.
func Verify(k *PublicKey, msg, sig []byte) bool { return VerifyWithOptions(k, msg, sig, nil) == nil }

// VerifyWithOptions returns nil if sig is k's signature of msg with opts, which
// may be nil. In the prehash mode msg is the SHA-512 digest. The error matches
// ErrSignature, ErrOptions or ErrNoKey.
func VerifyWithOptions(k *PublicKey, msg, sig []byte, opts *Options) error {
	var c claim
	if err := c.set(k.state(), msg, sig, opts.value()); err != nil {
		return err
	}
	return c.check(k.state(), sig)
}

// claim is the scalars of a well-formed signature, which says R = [s]G + [-h]A.
type claim struct{ s, minusH group.Scalar }

// set makes every check that needs no group operation.
func (c *claim) set(key *keys.Public, msg, sig []byte, o Options) error {
	if key == nil {
		return ErrNoKey
	}
	if err := o.check(msg); err != nil {
		return err
	}
	g := key.Group()
	if size := SignatureSize(g); len(sig) != size {
		return fmt.Errorf("%w: %w: a signature of %s has %d bytes, not %d", ErrSignature, group.ErrLength, g.Name(), size, len(sig))
	}
	commitment, response := sig[:g.ElementSize()], sig[g.ElementSize():]
	if keys.IsZero(commitment) {
		return fmt.Errorf("%w: R is the identity", ErrSignature)
	}
	if _, err := c.s.Set(g.NewScalar()).SetCanonicalBytes(response); err != nil {
		return fmt.Errorf("%w: %w", ErrSignature, err)
	}
	challenge(&c.minusH, commitment, key, o, msg)
	c.minusH.Negate(&c.minusH)
	return nil
}

func (c *claim) check(key *keys.Public, sig []byte) error {
	var r group.Element
	if key.Table != nil {
		r.Add(key.Mult(&r, &c.minusH), new(group.Element).ScalarBaseMult(&c.s))
	} else {
		r.VarTimeDoubleScalarBaseMult(&c.minusH, &key.Element, &c.s)
	}
	return checkCommitment(&r, sig)
}

// checkCommitment compares encodings, so only a canonical R of the subgroup
// passes, without being decoded.
func checkCommitment(r *group.Element, sig []byte) error {
	var buffer [keys.InlineSize]byte
	if !bytes.HasPrefix(sig, r.AppendBytes(buffer[:0])) {
		return ErrSignature
	}
	return nil
}
