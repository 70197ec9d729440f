package main

import (
	"encoding/hex"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/etajac/etajac/internal/protocol/keyformat"
	"github.com/etajac/etajac/kex"
)

func (a *app) deriveCommand() *cobra.Command {
	var keyPath, peerPath, passphraseFile string
	cmd := &cobra.Command{
		Use:     "derive --key NAME --peer OTHER.pub",
		Short:   "Agree a secret with another key",
		Long:    "Print, in hexadecimal, the 32-byte secret that your private key shares with a\npeer's public key. The peer gets the same from their private key and your public key.",
		Example: "  etajac derive --key alice --peer bob.pub",
		Args:    noArgs, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(*cobra.Command, []string) error { return a.derive(keyPath, peerPath, passphraseFile) },
	}
	cmd.Flags().StringVarP(&keyPath, "key", "k", "", "your private kex key's `FILE`")
	cmd.Flags().StringVar(&peerPath, "peer", "", "the peer's public kex `KEY`: a file, or its text")
	passphraseFileFlag(cmd, &passphraseFile)
	require(cmd, "key", "peer")
	return cmd
}

func (a *app) derive(keyPath, peerPath, passphraseFile string) error {
	keyFile, err := a.readKind(keyPath, keyformat.PrivateKey, keyformat.Kex)
	if err != nil {
		return err
	}
	peerFile, err := a.readKind(peerPath, keyformat.PublicKey, keyformat.Kex)
	if err != nil {
		return err
	}
	if keyFile.SetID != peerFile.SetID {
		return fmt.Errorf("the keys are of different sets: %s is of %s, and %s is of %s",
			displayName(keyFile.name), keyFile.SetID, displayName(peerFile.name), peerFile.SetID)
	}
	// The group is our own key's. Parameters that the peer sends are never used.
	g, err := a.groupOfKey(keyFile)
	if err != nil {
		return err
	}
	peer, err := a.publicKey(peerFile, g)
	if err != nil {
		return err
	}
	key, err := a.privateKey(keyFile, g, passphraseFile)
	if err != nil {
		return err
	}
	secret, err := key.(*kex.PrivateKey).ECDH(peer.(*kex.PublicKey))
	if err != nil {
		return err
	}
	a.out.WriteString(hex.EncodeToString(secret) + "\n")
	return nil
}
