package runs

import (
	"context"
	"fmt"
	"sync"

	"golang.org/x/sync/singleflight"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/paysched/paysched/gen/paysched/v1"
	"github.com/paysched/paysched/server/internal/store"
)

// Message is an encoded response. Those of Solve, Propose and WatchRun have their
// progress in field 1. All watchers share the same bytes, which must not be changed.
type Message []byte

var (
	resultField         = numberOf(&pb.Progress{}, "result")
	proposalField       = numberOf(&pb.Progress{}, "proposal")
	proposalResultField = numberOf(&pb.Proposal{}, "result")
)

func numberOf(message proto.Message, name protoreflect.Name) protowire.Number {
	return message.ProtoReflect().Descriptor().Fields().ByName(name).Number()
}

// field encodes a message field. Parts that follow one another decode as one
// message, which lets stored bytes be completed without decoding them.
func field(number protowire.Number, parts ...[]byte) []byte {
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	out := protowire.AppendTag(make([]byte, 0, size+16), number, protowire.BytesType)
	out = protowire.AppendVarint(out, uint64(size))
	for _, part := range parts {
		out = append(out, part...)
	}
	return out
}

// contentOf finds a message field in an encoded message.
func contentOf(encoded []byte, wanted protowire.Number) []byte {
	for len(encoded) > 0 {
		number, _, size := protowire.ConsumeField(encoded)
		if size < 0 {
			break
		}
		if number == wanted {
			content, _ := protowire.ConsumeBytes(encoded[protowire.SizeTag(number):])
			return content
		}
		encoded = encoded[size:]
	}
	return nil
}

// headMessage returns a live run's heartbeat, or an ended run's last message.
func headMessage(run *store.Run, stored []byte) (Message, error) {
	progress, err := proto.Marshal(progressOf(run))
	switch {
	case run.Live():
		return field(1, progress), err
	case isProposal(run):
		result := contentOf(stored, proposalResultField)
		return field(1, progress, field(resultField, result), field(proposalField, stored)), err
	}
	return field(1, progress, field(resultField, stored)), err
}

func (fs *feeds) event(ctx context.Context, run *store.Run, sequence int64) (Message, error) {
	return fs.messages.get(messageKey{run.ID, sequence}, func() (Message, error) {
		content, err := fs.store.Event(ctx, run.ID, sequence)
		if err != nil || run.Kind != store.KindRun {
			return content, err
		}
		stamp, err := proto.Marshal(&pb.Progress{RunId: run.ID, Sequence: sequence})
		return field(1, content, stamp), err
	})
}

// lastMessage gives ErrNotFound if the ended run has been resumed or deleted since.
func (fs *feeds) lastMessage(ctx context.Context, run *store.Run) (Message, error) {
	return fs.messages.get(messageKey{run.ID, run.Sequence}, func() (Message, error) {
		stored, err := fs.store.Outcome(ctx, run)
		if err != nil {
			return nil, err
		}
		return headMessage(run, stored)
	})
}

const (
	cacheBytes = 32 << 20
	// entryBytes is roughly what an entry costs beside its message.
	entryBytes = 160
)

type messageKey struct {
	runID    string
	sequence int64
}

// messageCache keeps the messages read last, so that many watchers cost one read.
type messageCache struct {
	loads singleflight.Group

	mu       sync.RWMutex
	messages map[messageKey]Message
	order    []messageKey
	size     int
}

func newMessageCache() *messageCache { return &messageCache{messages: map[messageKey]Message{}} }

func (c *messageCache) get(key messageKey, load func() (Message, error)) (Message, error) {
	if message := c.lookUp(key); message != nil {
		return message, nil
	}
	loaded, err, _ := c.loads.Do(fmt.Sprint(key), func() (any, error) {
		if message := c.lookUp(key); message != nil {
			return message, nil
		}
		message, err := load()
		if err == nil {
			c.add(key, message)
		}
		return message, err
	})
	return loaded.(Message), err
}

func (c *messageCache) lookUp(key messageKey) Message {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.messages[key]
}

func (c *messageCache) add(key messageKey, message Message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.messages[key] != nil || len(message) > cacheBytes {
		return
	}
	c.messages[key], c.order = message, append(c.order, key)
	c.size += len(message) + entryBytes
	for c.size > cacheBytes {
		oldest := c.order[0]
		c.order = c.order[1:]
		c.size -= len(c.messages[oldest]) + entryBytes
		delete(c.messages, oldest)
	}
}
