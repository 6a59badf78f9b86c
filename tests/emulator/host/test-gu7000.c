// SPDX-License-Identifier: GPL-2.0-only
/* The GU-7000's pictures, modes, windows and actions. */
#include "bench.h"

#define CURSOR	"1f 24 "
#define PICTURE	"1f 28 66 11 "
#define COLUMN	PICTURE "01 00 01 00 01 "
#define SCROLL	"1f 28 61 10 "
#define SAVER	"1f 28 61 40 "
#define WINDOW	"1f 28 77 02 "
#define MODE_IN	"1c 7c 4d d0 4d 4f 44 45 49 4e "

static const struct scene scenes[] = {
	{ "a picture runs down each column, and leaves the cursor", GU7003, EMU_UART, {
		CURSOR "05 00 01 00 " PICTURE "02 00 02 00 01 01 80 02 40/152",
		"?x=5 ?y=8 ?in_command=0 @5,14",
		"|.#",
		"|#.",
		"|#.",
		"|.#" } },
	{ "the last dot of the largest glass", "GU256X64D-7000", EMU_PARALLEL, {
		CURSOR "ff 00 07 00 " COLUMN "01 @255,63",
		"|#" } },
	{ "columns beyond 255", "GU280X16G-7003", EMU_SPI, {
		CURSOR "17 01 01 00 " COLUMN "01 @279,15",
		"|#" } },
	{ "00H is nothing", GU7003, EMU_UART, { "[text=fault] 00*9/152 ?in_command=0 ?x=0" } },
	{ "unknown codes", GU7003, EMU_UART, {
		"01 1b 00 1f 28 00 1f 28 66 00 !command*4 ?in_command=0" } },
	{ "a cursor out of range is ignored", GU7003, EMU_UART, {
		CURSOR "ff 00 03 00 " CURSOR "00 01 00 00 " CURSOR "00 00 04 00",
		"!off-glass*2 ?x=255 ?y=24" } },
	{ "a picture is cut at the glass, but takes all its data", GU7003, EMU_UART, {
		CURSOR "8b 00 03 00 " PICTURE "02 00 02 00 01 !off-glass 01 ff ff ff",
		"?characters=0 " SCROLL "04 00 01 00 00 @138,31",
		"|#" } },
	{ "in all-screen mode it goes on beside the glass", GU7003, EMU_UART, {
		"1f 28 77 10 01 " CURSOR "8b 00 00 00 " PICTURE "02 00 01 00 01 80 80",
		". ?dots=1 " SCROLL "04 00 01 00 00 @138,0",
		"|##" } },
	{ "after a bad header the data runs as text and commands", GU7003, EMU_UART, {
		PICTURE "01 01 !operand ?in_command=0 41 #text:41 1f 58 02 ?luminance=2",
		PICTURE "01 00 05 00 !operand ?in_command=0",
		PICTURE "01 00 01 00 00 !operand ?in_command=0" } },
	{ "filler outlasts the longest picture", "GU256X64C-7003", EMU_UART, {
		"1f 28 77 10 01 " PICTURE "00 02 08 00 01 00*4095 ?in_command=1",
		"00 ?in_command=0" } },
	{ "reverse", GU7003, EMU_UART, { "1f 72 01 " COLUMN "7f", "|#" } },
	{ "OR, AND and XOR", GU7003, EMU_UART, {
		COLUMN "c0 1f 77 01 " COLUMN "20 . ?dots=3 1f 77 02 " COLUMN "70",
		". ?dots=2 1f 77 03 " COLUMN "c0",
		"|#",
		"|.",
		"|#" } },
	{ "luminance and power are apart", GU7003, EMU_UART, {
		"?luminance=8 1f 58 01 1f 58 00 1f 58 09 !operand*2 ?luminance=1",
		SAVER "00 " COLUMN "80 . ?dots=1 ?lit=0 ?luminance=1 " SAVER "01 ?lit=1" } },
	{ "the next byte ends a saver", GU7003, EMU_UART, {
		COLUMN "80 " SAVER "02 . ?dots=0 " SAVER "03 . ?dots=4480",
		SAVER "04 ?unknown=4480 00 ?unknown=0",
		"|#" } },
	{ "a wait blocks input, whatever busy-percent is", GU7003, EMU_UART, {
		"[busy-percent=200] 1f 28 61 01 03/1500304 ^00*12 ^00 !overflow" } },
	{ "a counted blink blocks, and an endless one does not", GU7003, EMU_UART, {
		"1f 28 61 11 01 02 03 02/140152 ?unknown=0",
		"1f 28 61 11 02 01 01 00/152 00 ?unknown=4480 1b 40 ?unknown=0" } },
	{ "a scroll blocks, and its offset stays", GU7003, EMU_UART, {
		SCROLL "04 00 03 00 02/84152 ?offset=12 0c " CURSOR "04 00 00 00",
		COLUMN "80",
		"|.#" } },
	{ "the memory is a ring", GU7003, EMU_UART, {
		COLUMN "80 " SCROLL "fc 03 02 00 00/152 ?offset=1016",
		"|..#",
		SCROLL "00 04 01 00 00 !operand " SCROLL "08 00 01 00 00 ?offset=0",
		"|#" } },
	{ "a scroll by one byte moves the bands", GU7003, EMU_UART, {
		SCROLL "01 00 01 00 00 " CURSOR "01 00 00 00 " COLUMN "80 @0,24",
		"|#" } },
	{ "0CH keeps to the cursor's side of the memory", GU7003, EMU_UART, {
		COLUMN "80 " CURSOR "90 00 01 00 0c ?x=140 ?y=0",
		"|#",
		CURSOR "05 00 01 00 0c ?x=0 ?y=0",
		"|" } },
	{ "a cursor that is on spoils its column", GU7003, EMU_UART, {
		"1f 43 01 ?unknown=8 ?lit=1 09 ?unknown=8 1f 43 00 ?unknown=0 ?lit=0" } },
	{ "a window moves and cuts a picture, and has its own cursor", GU7003, EMU_UART, {
		"13 ?window=0 09 " WINDOW "03 01 0a 00 01 00 02 00 01 00 ?window=0",
		"13 ?x=10 " CURSOR "01 00 00 00 " PICTURE "02 00 01 00 01 !off-glass",
		"80 80 10 ?x=7 1f 28 77 01 03 ?x=11 @11,8",
		"|#",
		WINDOW "03 00 ?in_command=0 ?window=0 13 ?window=0" } },
	{ "0CH clears only the window", GU7003, EMU_UART, {
		PICTURE "02 00 01 00 01 80 80 " WINDOW "01 01 01 00 00 00 01 00 01 00",
		"11 0c",
		"|#" } },
	{ "a window must fit", GU7003, EMU_UART, {
		WINDOW "01 01 ff 00 00 00 02 00 01 00 !operand 11 ?window=0" } },
	{ "1BH 40H ends the stray modes", GU7003, EMU_UART, {
		"1f 72 01 1f 77 02 1f 43 01 1f 58 01",
		WINDOW "01 01 05 00 01 00 01 00 01 00 11 1b 40 #soft-reset",
		"?luminance=8 11 ?window=0 " COLUMN "80 ?unknown=0",
		"|#" } },
	{ "only a 79xx has flash", GU7003, EMU_UART, {
		"1f 28 66 10 1f 28 67 01 " MODE_IN "!command*3 ?eeprom=0 ?characters=9" } },
	{ "a picture from flash is unknown", GU7903, EMU_UART, {
		"1f 28 66 10 01 00 00 00 04 00 03 00 02 00 01 ?unknown=48 ?in_command=0" } },
	{ "the flash mode takes only its own commands", GU7903, EMU_UART, {
		MODE_IN "?eeprom=1 ?flash_mode=1 00 0c 41 !command*2 ?characters=0",
		"42 bd 00 01*32768 ?eeprom=2 53 ac 00 00 80 00 00/152",
		"53 ac 00*4 00/2000152 45 ba ?flash_mode=0 41 #text:41" } },
	{ "a reset leaves the flash mode, and a wrong word never enters it", GU7903, EMU_UART, {
		MODE_IN "[brown-out] ?flash_mode=0 1c 7c 4d d0 4d 00 !command ?eeprom=1" } },
	{ "only a B has dot units", GU7003, EMU_UART, { "1f 28 64 !command" } },
	{ "a picture at any row", GU7003B, EMU_UART, {
		"1f 28 64 21 02 00 03 00 02 00 09 00 01 01 ff 00 80 ?in_command=0 @2,10",
		"|#.",
		"|##" } },
	{ "a copy may overlap its source", GU7003B, EMU_UART, {
		PICTURE "02 00 01 00 01 80 40",
		"1f 28 64 20 01 00 00 00 02 00*9 02 00 02 00 01 ?in_command=0",
		"|##.",
		"|..#",
		"1f 28 64 20 00*4 01 !operand ?in_command=0" } },
	{ }
};

int main(void)
{
	return bench_run("gu7000", scenes);
}
