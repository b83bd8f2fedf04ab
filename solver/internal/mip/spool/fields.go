package spool

import (
	"encoding/binary"
	"math"
)

// SpanBytes is the length of a Span within a record.
const SpanBytes = 12

// A Writer builds a record from fields.
type Writer []byte

// Uint appends a number, in fewer bytes the smaller it is.
func (w *Writer) Uint(n uint64) { *w = binary.AppendUvarint(*w, n) }

// Int is Uint for a number with a sign.
func (w *Writer) Int(n int64) { *w = binary.AppendVarint(*w, n) }

// Float appends a float. One that is small and whole takes a single byte.
func (w *Writer) Float(x float64) {
	if small := int8(x); small != math.MinInt8 && float64(small) == x {
		*w = append(*w, byte(small))
	} else {
		*w = binary.LittleEndian.AppendUint64(append(*w, longFloat), math.Float64bits(x))
	}
}

const longFloat = 0x80

// Bytes appends some bytes and their number.
func (w *Writer) Bytes(data []byte) {
	w.Uint(uint64(len(data)))
	*w = append(*w, data...)
}

// Span appends a span, in SpanBytes bytes.
func (w *Writer) Span(span Span) {
	for _, n := range [...]uint32{span.Page, span.Start, span.Size} {
		*w = binary.LittleEndian.AppendUint32(*w, n)
	}
}

// A Reader takes the fields of a record in order. Each method undoes that of a Writer.
type Reader []byte

func (r *Reader) take(count int) []byte {
	data := (*r)[:count]
	*r = (*r)[count:]
	return data
}

// Uint takes a number.
func (r *Reader) Uint() uint64 {
	n, count := binary.Uvarint(*r)
	r.take(count)
	return n
}

// Int takes a number with a sign.
func (r *Reader) Int() int64 {
	n, count := binary.Varint(*r)
	r.take(count)
	return n
}

// Float takes a float.
func (r *Reader) Float() float64 {
	if first := r.take(1)[0]; first != longFloat {
		return float64(int8(first))
	}
	return math.Float64frombits(binary.LittleEndian.Uint64(r.take(8)))
}

// Bytes takes some bytes.
func (r *Reader) Bytes() []byte { return r.take(int(r.Uint())) }

// Span takes a span.
func (r *Reader) Span() Span {
	data := r.take(SpanBytes)
	return Span{binary.LittleEndian.Uint32(data), binary.LittleEndian.Uint32(data[4:]), binary.LittleEndian.Uint32(data[8:])}
}
