// Package instancejson reads an instance in protobuf JSON.
package instancejson

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"encoding/json"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/paysched/paysched/formats/internal/source"
	"github.com/paysched/paysched/formats/internal/text"
	pb "github.com/paysched/paysched/gen/paysched/v1"
)

// maxObjects is what the largest valid instance holds. Counting first keeps a
// file of empty objects from taking gigabytes.
const maxObjects = source.MaxRows + source.MaxLinks + 3

var position = regexp.MustCompile(`\(line (\d+):(\d+)\):\s*(.*)`)

// Read returns the instance as written, without judging its values.
func Read(file *source.File, content string) *pb.Instance {
	if strings.Count(content, "{") > 2*maxObjects {
		file.Fault("", "the file holds more than the limit of %d activities with their modes and links", source.MaxActivities)
		return nil
	}
	instance := &pb.Instance{}
	err := protojson.UnmarshalOptions{RecursionLimit: source.MaxDepth}.Unmarshal([]byte(content), instance)
	if err == nil {
		return instance
	}
	names := nameChecker{file: file, content: content, decoder: json.NewDecoder(strings.NewReader(content))}
	_ = names.value("", instance.ProtoReflect().Descriptor(), nil, 0) // protojson words a syntax error better
	if file.Failed() {
		return nil
	}
	if match := position.FindStringSubmatch(err.Error()); match != nil {
		file.Fault(fmt.Sprintf("line %s, column %s", match[1], match[2]), "%.200s", match[3])
	} else {
		file.Fault("", "the JSON is malformed or cut short (%.200s)", strings.TrimSpace(strings.TrimPrefix(err.Error(), "proto:")))
	}
	return nil
}

// nameChecker finds every unknown field and enum value, where protojson stops
// at the first and suggests nothing.
type nameChecker struct {
	file    *source.File
	content string
	decoder *json.Decoder
}

// value reads one JSON value. The descriptors are nil where they do not apply.
func (c *nameChecker) value(path string, message protoreflect.MessageDescriptor, enum protoreflect.EnumDescriptor, depth int) error {
	if depth > source.MaxDepth || c.file.Hopeless() {
		return strconv.ErrRange
	}
	token, err := c.decoder.Token()
	if err != nil {
		return err
	}
	if name, ok := token.(string); ok && enum != nil && enum.Values().ByName(protoreflect.Name(name)) == nil {
		var names []string
		for i := range enum.Values().Len() {
			names = append(names, string(enum.Values().Get(i).Name()))
		}
		c.file.Fault(c.place(), "%s cannot be %s; it is one of %s", path, text.Quote(name), strings.Join(names[1:], ", "))
	}
	if token != json.Delim('[') && token != json.Delim('{') {
		return nil
	}
	for i := 0; err == nil && c.decoder.More(); i++ {
		if token == json.Delim('[') {
			err = c.value(path+"["+strconv.Itoa(i)+"]", message, enum, depth+1)
		} else {
			err = c.member(path, message, depth+1)
		}
	}
	if err == nil {
		_, err = c.decoder.Token()
	}
	return err
}

func (c *nameChecker) member(path string, message protoreflect.MessageDescriptor, depth int) error {
	token, err := c.decoder.Token()
	if err != nil {
		return err
	}
	name, _ := token.(string)
	if message == nil {
		return c.value(path, nil, nil, depth)
	}
	var names []string
	for i := range message.Fields().Len() {
		field := message.Fields().Get(i)
		if name == field.JSONName() || name == field.TextName() {
			return c.value(strings.TrimPrefix(path+"."+name, "."), field.Message(), field.Enum(), depth)
		}
		names = append(names, field.JSONName())
	}
	owner := path
	if owner == "" {
		owner = "an instance"
	}
	c.file.Fault(c.place(), "unknown field %s in %s; did you mean %q?", text.Quote(name), owner, text.Nearest(strings.ReplaceAll(name, "_", ""), names))
	return c.value(path, nil, nil, depth)
}

func (c *nameChecker) place() string {
	return source.Place(1 + strings.Count(c.content[:c.decoder.InputOffset()], "\n"))
}
