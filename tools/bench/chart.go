package main

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"math"
	"os"
	"path/filepath"
)

// writeChart draws each ratio as a bar from 1 on a logarithmic axis.
func writeChart(path string, results []result) error {
	if len(results) == 0 {
		return errors.New("no selected row belongs in the chart")
	}
	const (
		width, top, rowHeight = 1040, 56, 24
		labelsEnd, parity     = 530, 730.0
		perDoubling           = 54.0
	)
	x := func(ratio float64) float64 { return parity + perDoubling*math.Log2(ratio) }
	bottom := top + rowHeight*len(results)

	var svg bytes.Buffer
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`+"\n", width, bottom+28)
	fmt.Fprintln(&svg, `<rect width="100%" height="100%" fill="white"/>`)
	fmt.Fprintln(&svg, `<text x="16" y="24" font-size="15" font-weight="bold">etajac's time over the peer's</text>`)
	fmt.Fprintln(&svg, `<text x="16" y="42" fill="#555">Left of 1 is faster than the peer.</text>`)
	for ratio := 0.125; ratio <= 32; ratio *= 2 {
		fmt.Fprintf(&svg, `<rect x="%.0f" y="%d" width="1" height="%d" fill="#ddd"/>`, x(ratio), top, bottom-top)
		fmt.Fprintf(&svg, `<text x="%.0f" y="%d" text-anchor="middle" fill="#555">%g</text>`+"\n", x(ratio), bottom+16, ratio)
	}
	for i, r := range results {
		y, end := top+rowHeight*i, x(r.ratio())
		colour, figureAt, anchor := "#2a7ab0", parity+6, "start"
		if r.ratio() > 1 {
			colour, figureAt, anchor = "#d08030", parity-8, "end"
		}
		label := html.EscapeString(r.label())
		fmt.Fprintf(&svg, `<text x="%d" y="%d" text-anchor="end">%s</text>`, labelsEnd, y+16, label)
		fmt.Fprintf(&svg, `<rect x="%.1f" y="%d" width="%.1f" height="14" fill="%s"/>`, min(parity, end), y+5, math.Abs(end-parity), colour)
		fmt.Fprintf(&svg, `<text x="%.0f" y="%d" text-anchor="%s">%.2f</text>`+"\n", figureAt, y+16, anchor, r.ratio())
	}
	svg.WriteString("</svg>\n")
	return replaceFile(path, svg.Bytes())
}

// replaceFile leaves at path either all of data or what was there before.
func replaceFile(path string, data []byte) error {
	f, err := os.CreateTemp(filepath.Dir(path), ".chart-*")
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Chmod(0o644), f.Sync(), f.Close()); err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(f.Name()))
	}
	return nil
}
