// SPDX-License-Identifier: GPL-2.0-only
/* The GU-7000's characters, and the commands that serve them. */
#include "bench.h"

#define MARK	"1f 28 66 11 01 00 01 00 01 80 "

static const struct scene scenes[] = {
	{ "a character wipes out its cell", GU7003, EMU_UART, {
		MARK "48 69 #text:4869 ?x=14 ?unknown=112",
		"|",
		"0c ?unknown=0 [text=fault] 20 !text" } },
	{ "spacing and magnification", GU7003, EMU_UART, {
		"1f 28 67 03 00 41 ?x=6 1f 28 67 40 04 02 41 ?x=30 ?unknown=432",
		"1f 28 67 40 05 01 !operand ?in_command=0" } },
	{ "text wraps, and starts again at the top", GU7003, EMU_UART, {
		"41*20 ?x=140 ?y=0 41 ?x=7 ?y=8 41*60 ?x=7 ?y=0" } },
	{ "the cursor keys", GU7003, EMU_UART, {
		"08 ?x=0 09 0a ?x=7 ?y=8 0d ?x=0 08 ?x=133 ?y=0 0a*3 ?y=24 0a ?x=0 ?y=0",
		"09 0a 0b ?x=0 ?y=0 ?unknown=0" } },
	{ "a line feed can scroll the picture up", GU7003, EMU_UART, {
		"1f 02 0a*3 " MARK "0a ?y=24 @0,16",
		"|#" } },
	{ "text can scroll its line left, which takes time", GU7003, EMU_UART, {
		"1f 03 1f 73 03 09 " MARK "0a ?y=0 09*19 41/196152 ?x=140",
		"|#" } },
	{ "download characters take their data", GU7003, EMU_UART, {
		"1b 26 01 41 42 05 0c*5 07 1f*6 ?in_command=1 1f ?in_command=0",
		"#glyph:1f1f1f1f1f1f1f 1b 26 01 41 42 06 !operand ?in_command=0",
		"1b 26 01 42 41 !operand ?in_command=0 ?characters=0" } },
	{ "the commands that choose glyphs", GU7003, EMU_UART, {
		"1b 25 01 #download-enable:01 1b 3f 01 41 #download-delete:0141",
		"1b 52 0d #country:0d 1b 74 13 #code-table:13 1b 74 06 !operand",
		"?characters=0" } },
	{ "a two-byte character takes any second byte", GU7903, EMU_UART, {
		"1f 28 67 01 02 1f 28 67 02 01 41 ?x=8 b0 ?in_command=1 0c ?x=24",
		"1f 28 67 0f 00 b0 ?in_command=0 81 ?in_command=1" } },
	{ "text at any dot", GU7003B, EMU_UART, {
		"1f 28 64 30 02 00 03 00 00 03 41 11 42 ?in_command=0 ?unknown=112",
		"1f 28 64 30 ff ff 03 00 00 01 43 ?unknown=168 ?x=0" } },
	{ }
};

int main(void)
{
	return bench_run("gu7000-text", scenes);
}
