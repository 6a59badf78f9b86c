// SPDX-License-Identifier: GPL-2.0-only
/* Timing, buffers and the settings of the serial links. */
#include "bench.h"

static const struct scene scenes[] = {
	{ "SPI: a byte that starts 1 us early is lost", K610A4, EMU_SPI, {
		"0b +149 ^16 !early ?lost=1 ?bytes=2",
		"|",
		"0b +150 ^16 . ?lost=1 ?dots=1" } },
	{ "SPI: the 7806A is unbuffered too", GU7806, EMU_SPI, {
		"0f +39 ^0c !early ?lost=1 ?in_command=1" } },
	{ "I2C: the end of the byte counts", K610A8, EMU_I2C, {
		"[buffer=0] 0b +59 ^16 !early . ?dots=0 0b +60 ^16 . ?dots=1 ?lost=1" } },
	{ "UART: the end of the byte counts", K610A4, EMU_UART, {
		"0b ^0b*20 ?faults=0 12 00*4 ^0b ^0b !early*2 ^0b ?lost=2" } },
	{ "parallel: the K610A8 has no buffer", K610A8, EMU_PARALLEL, {
		"0b +149 ^0b !early +1 ^0b ?lost=1" } },
	{ "the GU84x16D buffers 16 bytes", GU84, EMU_SPI, {
		"19 00 00*8 ^1d*15 ^11 ?queued=16 ?faults=0 ^12 !overflow ?lost=1 . ?dots=1" } },
	{ "the GW64x16C buffers 32 bytes", GW64, EMU_SPI, {
		"12 ^1d*31 ^11 ?queued=32 ?faults=0 ^12 !overflow ?lost=1 . ?dots=1" } },
	{ "the K610A8 buffers 256 bytes", K610A8, EMU_SPI, {
		"1b 4d ^0b*255 ^16 ?queued=256 ?faults=0 ^17 !overflow ?lost=1 . ?dots=1" } },
	{ "the K610A8's buffer can be off", K610A8, EMU_SPI, { "[buffer=0] 0b ^0b !early" } },
	{ "MB rises 10 us late", K610A4, EMU_SPI, {
		"0b ?mb=0 +9 ?mb=0 +1 ?mb=1 +139 ?mb=1 +1 ?mb=0",
		"[mb-invert=1] ?mb=1 0b +10 ?mb=0" } },
	{ "MB stays high until the buffer is empty", GW64, EMU_SPI, {
		"11 ^12 +3984 ?mb=1 +3999 ?mb=1 +1 ?mb=0" } },
	{ "the glass follows when the busy time is over", K610A4, EMU_SPI, {
		"16 +149 ?dots=0 ?idle=0 +1 ?dots=1 ?idle=1 ?line_ns=16000" } },
	{ "the GU84x16D samples on the falling edge", GU84, EMU_SPI, {
		"%mode=2 1d ?faults=0 %mode=0 20 !clock #text:40 %mode=3 42 !clock #text:4021" } },
	{ "the others sample on the rising edge", K610A4, EMU_SPI, {
		"%mode=3 40 ?faults=0 %mode=1 42 !clock #text:4021 %mode=2 0b !clock",
		"[edge=falling] 0b ?faults=2 %mode=0 20 !clock" } },
	{ "the GW64x16C's edge", GW64, EMU_SPI, { "20 ?faults=0 %mode=1 40 !clock" } },
	{ "the 7806A's edge", GU7806, EMU_SPI, { "20 ?faults=0 %mode=1 40 !clock" } },
	{ "a fast clock loses the byte", K610A4, EMU_SPI, {
		"%hz=1000000 0b %hz=1250000 16 !clock ?lost=1 [max-hz=1250000] 0b",
		"|" } },
	{ "bit order", K610A4, EMU_SPI, { "[bit-order=lsb] 82 #text:41 68 . ?dots=1" } },
	{ "the baud rate may be 3% off", K610A4, EMU_UART, {
		"%baud=19776 41 %baud=18624 42 #text:4142 %baud=19777 41 !line",
		"%baud=9600 ff !line #text:414241fe" } },
	{ "the wrong parity loses the byte", GU7806, EMU_UART, {
		"%parity=2 41 !line ?lost=1 ?characters=0 [parity=odd] 41 ?characters=1" } },
	{ }
};

int main(void)
{
	return bench_run("wire", scenes);
}
