package main

import (
	"cmp"
	"image"
	"image/color"
	"image/draw"
	"strings"
	"unicode/utf8"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/vt"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// In pixels. Go Mono is 0.6 of its size wide.
const cellWidth, cellHeight, fontSize, baseline, border = 12, 24, 20, 18, 12

var (
	background color.Color = color.Gray{Y: 24}
	foreground color.Color = color.Gray{Y: 224}
)

// lookAlikes stand in for what the font lacks.
var lookAlikes = strings.NewReplacer("▸", "►", "◂", "◄", "⟨", "‹", "⟩", "›", "ˣ", "x", "ʸ", "y", "ᶻ", "z")

// arms holds the sides that a line runs to from the middle of its cell: left, right, up and down.
var arms = map[rune]string{
	'─': "lr", '━': "lr", '╌': "lr", '┈': "lr", '│': "ud", '╎': "ud", '┊': "ud", '╴': "l", '╶': "r",
	'╭': "rd", '╮': "ld", '╰': "ru", '╯': "lu", '┤': "lud", '┬': "lrd",
}

func rasterise(screen *vt.Emulator) (image.Image, error) {
	typeface, err := opentype.Parse(gomono.TTF)
	if err != nil {
		return nil, err
	}
	face, err := opentype.NewFace(typeface, &opentype.FaceOptions{Size: fontSize, DPI: 72})
	if err != nil {
		return nil, err
	}

	page := image.NewRGBA(image.Rect(-border, -border, columns*cellWidth+border, rows*cellHeight+border))
	draw.Draw(page, page.Rect, image.NewUniform(background), image.Point{}, draw.Src)
	for y := range rows {
		for x := range columns {
			if cell := screen.CellAt(x, y); cell != nil {
				drawCell(page, face, image.Pt(x*cellWidth, y*cellHeight), cell)
			}
		}
	}
	return page, nil
}

func drawCell(page *image.RGBA, face font.Face, corner image.Point, cell *uv.Cell) {
	ink := image.NewUniform(cmp.Or(cell.Style.Fg, foreground))
	paper := image.NewUniform(cmp.Or(cell.Style.Bg, background))
	if cell.Style.Attrs&uv.AttrReverse != 0 {
		ink, paper = paper, ink
	}
	draw.Draw(page, image.Rect(0, 0, cellWidth, cellHeight).Add(corner), paper, image.Point{}, draw.Src)

	letter, _ := utf8.DecodeRuneInString(cell.Content)
	shapes, isShape := shapesOf(letter)
	for _, shape := range shapes {
		draw.Draw(page, shape.Add(corner), ink, image.Point{}, draw.Src)
	}
	if !isShape {
		pen := font.Drawer{Dst: page, Src: ink, Face: face, Dot: fixed.P(corner.X, corner.Y+baseline)}
		pen.DrawString(lookAlikes.Replace(cell.Content))
	}
}

// shapesOf draws lines, blocks and braille, which must fill their cells exactly.
func shapesOf(letter rune) (shapes []image.Rectangle, isShape bool) {
	const middleX, middleY = cellWidth / 2, cellHeight / 2
	switch {
	case letter&^0xff == '⠀':
		return brailleDots(letter), true
	case letter == '▀':
		return []image.Rectangle{image.Rect(0, 0, cellWidth, middleY)}, true
	case letter >= '▁' && letter <= '█':
		return []image.Rectangle{image.Rect(0, cellHeight*int('█'-letter)/8, cellWidth, cellHeight)}, true
	}

	gap, half := 0, 1
	if strings.ContainsRune("╌┈╎┊", letter) {
		gap = 4
	} else if letter == '━' {
		half = 2
	}
	for _, side := range arms[letter] {
		shapes = append(shapes, map[rune]image.Rectangle{
			'l': image.Rect(gap, middleY-half, middleX+1, middleY+half),
			'r': image.Rect(middleX-1, middleY-half, cellWidth-gap/2, middleY+half),
			'u': image.Rect(middleX-1, gap, middleX+1, middleY+1),
			'd': image.Rect(middleX-1, middleY-1, middleX+1, cellHeight-2*gap),
		}[side])
	}
	return shapes, shapes != nil
}

func brailleDots(letter rune) (dots []image.Rectangle) {
	const size = 3
	for bit, place := range []image.Point{
		{X: 0, Y: 0}, {X: 0, Y: 1}, {X: 0, Y: 2}, {X: 1, Y: 0}, {X: 1, Y: 1}, {X: 1, Y: 2}, {X: 0, Y: 3}, {X: 1, Y: 3},
	} {
		if letter>>bit&1 != 0 {
			dots = append(
				dots,
				image.Rect(0, 0, size, size).Add(image.Pt(2+place.X*cellWidth/2, 2+place.Y*cellHeight/4)),
			)
		}
	}
	return dots
}
