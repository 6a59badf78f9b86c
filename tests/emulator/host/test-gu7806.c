// SPDX-License-Identifier: GPL-2.0-only
/* The GU280X16G-7806A's commands. */
#include "bench.h"

static const struct scene scenes[] = {
	{ "areas beyond column 255", GU7806, EMU_PARALLEL, {
		"c:f1 01 0e 0c 01 12 0f 46 c:f1 01 0e 0c 01 12 0f 6f c:f1 01 10 0d 01 10 0d 43",
		"c:f1 01 14 0c 01 17 0f 4f c:f1 01 13 0f 01 14 0f 49 @270,12",
		"|......####",
		"|.#.#..#..#",
		"|.###..#..#",
		"|.....#.###" } },
	{ "V goes along the strip", GU7806, EMU_PARALLEL, {
		"c:f1 00 00 00 00 01 09 56 01 03 ff 7f ?in_command=0 @0,6",
		"|.#",
		"|##",
		"|#.",
		"|##" } },
	{ "v goes down the column", GU7806, EMU_PARALLEL, {
		"c:f1 00 00 00 00 01 09 76 01 ff 03 7f @0,6",
		"|.#",
		"|##",
		"|#.",
		"|##" } },
	{ "swap-v", GU7806, EMU_PARALLEL, {
		"[swap-v=1] c:f1 00 00 00 00 01 09 56 01 80 00 00 @0,7",
		"|#",
		"|#" } },
	{ "H goes along the row, h down the column", GU7806, EMU_PARALLEL, {
		"c:f1 00 00 00 00 09 01 48 81 ff 42 40 c:f1 00 00 02 00 09 03 68 81 42 ff 40",
		"|#......###",
		"|.#....#..#",
		"|#......###",
		"|.#....#..#" } },
	{ "0FH passes as an operand on a serial link", GU7806, EMU_SPI, {
		"0f f1 00 0f 0f 00 10 0f 46 @15,15",
		"|##" } },
	{ "0FH is no picture data on a serial link", GU7806, EMU_SPI, {
		"0f f1 00 00 00 00 03 07 56 80 0f !escape 08 #cut-short:f1 ?power=0 ?in_command=0",
		"|#" } },
	{ "0FH is picture data on the parallel bus", GU7806, EMU_PARALLEL, {
		"c:f1 00 00 00 00 07 00 48 0f",
		"|....####" } },
	{ "luminance, power and clear", GU7806, EMU_PARALLEL, {
		"?luminance=4 c:30 03 ?luminance=1 c:30 01 ?luminance=3 c:30 c:0c 00 ?luminance=3",
		"c:f1 00*6 46 c:08 ?lit=0 ?dots=1 c:0c ?lit=1 c:01 . ?lit=0" } },
	{ "the UART starts with a cursor, which graphics hide", GU7806, EMU_UART, {
		"?lit=1 c:80/60 c:f0 00 00 00/40 ?lit=0 c:80 ?lit=1 c:0c ?lit=0 c:80/40" } },
	{ "LCD text is stored and can be read back", GU7806, EMU_UART, {
		"c:a7 48 69 ?address=0x41 c:ff <41 c:a7 c:fe <48 c:fe <69 c:fe <20",
		"c:04 c:81 41 ?address=0 c:14 ?address=1 c:48 1f c:48 c:fe <1f" } },
	{ "graphic text is not stored", GU7806, EMU_SPI, {
		"c:f0 00 0a 07 41 ?x=16 c:f2 43 c:f2 32 41 ?x=28 c:80 c:fe <20" } },
	{ "busy times", GU7806, EMU_PARALLEL, {
		"c:01/150 c:02/500 c:06/40 c:0c/50 c:10/40 c:18/150 c:30/40 00/40 c:80/40 41/40",
		"c:07 41/190 c:f0/40 00*3/40 41/250 c:f1/40 00*6/40 46/500",
		"c:f1 00*6 56/40 00/250 c:f2/40 42/40" } },
	{ "bad commands and operands", GU7806, EMU_PARALLEL, {
		"c:00 c:f3 c:fe !command*3 c:30 04 c:f2 5a c:f1 00*6 5a !operand*3",
		"c:f0 01 18 00 c:f1 00 00 00 00 00 11 43 !off-glass*2" } },
	{ "port commands need the parallel bus", GU7806, EMU_SPI, { "c:f5 !command" } },
	{ "the port as lines", GU7806, EMU_PARALLEL, {
		"c:f4 82 c:f6 41 ?port_out=0x41 [port-in=02] c:f7 . %rs=1,rw=1 %e=1 ?d=0x43" } },
	{ "the port bridge waits for HB", GU7806, EMU_PARALLEL, {
		"c:f4 5a c:f8 02 48 69 #port-send:4869 c:f5 . %rs=1,rw=1 %e=1 ?d=0x18 %e=0",
		"c:f6 55 !overflow [port-in=00] +1000 [port-rx=a5] c:f5 . %e=1 ?d=0x06 %e=0",
		"c:f7 . %e=1 ?d=0xa5 %e=0 c:f5 . %e=1 ?d=0" } },
	{ }
};

int main(void)
{
	return bench_run("gu7806", scenes);
}
