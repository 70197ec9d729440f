package noisedh_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"time"

	"github.com/flynn/noise"

	"github.com/etajac/etajac/group"
	"github.com/etajac/etajac/kex/noisedh"
)

// A client and a server run an XX handshake over loopback. The server then
// answers each message in capitals.
func Example() {
	suite := noise.NewCipherSuite(noisedh.New(group.Default()), noise.CipherChaChaPoly, noise.HashBLAKE2s)
	replies, err := converse(suite, "hello", "goodbye")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("Noise_XX_%s\n%q\n", suite.Name(), replies)
	// Output:
	// Noise_XX_etajac/v1/mestre5/p127_ChaChaPoly_BLAKE2s
	// ["HELLO" "GOODBYE"]
}

func converse(suite noise.CipherSuite, messages ...string) ([]string, error) {
	clientKey, err := suite.GenerateKeypair(nil)
	if err != nil {
		return nil, err
	}
	serverKey, err := suite.GenerateKeypair(nil)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}

	served := make(chan error)
	go func() {
		served <- serve(listener, noise.Config{CipherSuite: suite, Pattern: noise.HandshakeXX, StaticKeypair: serverKey}, clientKey.Public)
	}()
	config := noise.Config{CipherSuite: suite, Pattern: noise.HandshakeXX, StaticKeypair: clientKey, Initiator: true}
	replies, err := ask(listener.Addr(), config, serverKey.Public, messages)
	return replies, errors.Join(err, listener.Close(), <-served)
}

func ask(server net.Addr, config noise.Config, serverKey []byte, messages []string) (replies []string, err error) {
	conn, err := net.Dial("tcp", server.String())
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, conn.Close()) }()
	s, err := handshake(conn, config, serverKey)
	if err != nil {
		return nil, err
	}
	for _, message := range messages {
		if err := s.send([]byte(message)); err != nil {
			return nil, err
		}
		reply, err := s.receive()
		if err != nil {
			return nil, err
		}
		replies = append(replies, string(reply))
	}
	return replies, nil
}

func serve(listener net.Listener, config noise.Config, clientKey []byte) (err error) {
	conn, err := listener.Accept()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, conn.Close()) }()
	s, err := handshake(conn, config, clientKey)
	for err == nil {
		var message []byte
		if message, err = s.receive(); errors.Is(err, io.EOF) {
			return nil
		} else if err == nil {
			err = s.send(bytes.ToUpper(message))
		}
	}
	return err
}

type session struct {
	conn    net.Conn
	out, in *noise.CipherState
}

// handshake takes turns with the peer until Noise hands over the two ciphers.
func handshake(conn net.Conn, config noise.Config, peerKey []byte) (*session, error) {
	if err := conn.SetDeadline(time.Now().Add(time.Minute)); err != nil {
		return nil, err
	}
	state, err := noise.NewHandshakeState(config)
	s := &session{conn: conn}
	for writing := config.Initiator; err == nil && s.out == nil; writing = !writing {
		var frame []byte
		if writing {
			if frame, s.out, s.in, err = state.WriteMessage(nil, nil); err == nil {
				err = s.writeFrame(frame)
			}
		} else if frame, err = s.readFrame(); err == nil {
			_, s.out, s.in, err = state.ReadMessage(nil, frame)
		}
	}
	if err != nil {
		return nil, err
	}
	// XX proves that the peer owns a key. Whether it is the right one is up to us.
	if !bytes.Equal(state.PeerStatic(), peerKey) {
		return nil, errors.New("unknown peer")
	}
	if !config.Initiator {
		s.out, s.in = s.in, s.out
	}
	return s, nil
}

func (s *session) send(message []byte) error {
	frame, err := s.out.Encrypt(nil, nil, message)
	if err != nil {
		return err
	}
	return s.writeFrame(frame)
}

func (s *session) receive() ([]byte, error) {
	frame, err := s.readFrame()
	if err != nil {
		return nil, err
	}
	return s.in.Decrypt(nil, nil, frame)
}

// writeFrame puts the length first, in two bytes.
func (s *session) writeFrame(frame []byte) error {
	if len(frame) > noise.MaxMsgLen {
		return errors.New("message too long")
	}
	_, err := s.conn.Write(append(binary.BigEndian.AppendUint16(nil, uint16(len(frame))), frame...))
	return err
}

func (s *session) readFrame() ([]byte, error) {
	var length uint16
	if err := binary.Read(s.conn, binary.BigEndian, &length); err != nil {
		return nil, err
	}
	frame := make([]byte, length)
	_, err := io.ReadFull(s.conn, frame)
	return frame, err
}
