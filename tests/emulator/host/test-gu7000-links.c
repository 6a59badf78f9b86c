// SPDX-License-Identifier: GPL-2.0-only
/* The GU-7000's links, busy lines and reset, and the faults injected there. */
#include "bench.h"

#define WAIT	"1f 28 61 01 01 "

static const struct scene scenes[] = {
	{ "38400 baud needs no pause, and nothing comes back", GU7003, EMU_UART, {
		"^00*200 ?lost=0 <- %baud=19200 ff !line" } },
	{ "115200 baud overflows", GU7003, EMU_UART, {
		"[baud=115200] %baud=115200 ^00*28 ?lost=0 ^00 !overflow" } },
	{ "12 bytes wait", GU7003, EMU_SPI, { WAIT "^00*12 ?lost=0 ^00 !overflow" } },
	{ "60 on a B", GU7003B, EMU_SPI, { WAIT "^00*60 ?lost=0 ^00 !overflow" } },
	{ "clocked serial is mode 3, LSB first, up to 2 MHz", GU7003, EMU_SPI, {
		"%hz=2000000 41 %lsb=0 41 #text:4182 %mode=0 00 !clock",
		"%mode=3,hz=2000001 00 !clock ?lost=1" } },
	{ "a slip there lasts until a reset", GU7003, EMU_SPI, {
		"[slip=1] 41 %ss 41 #text:8282 %res=0 +1000 %res=1 41 #text:41" } },
	{ "the 7003B's SPI is MSB first, and /CS mends a slip", GU7003B, EMU_SPI, {
		"[slip=1] 82 %ss 82 #text:4182" } },
	{ "clocked=1", GU7003B, EMU_SPI, {
		"[clocked=1 slip=1] %lsb=1 41 %ss 41 #text:8282" } },
	{ "SBUSY rises 20 us late", GU7003, EMU_UART, {
		"[cts=1] 00 +19 ?mb=0 ?cts=1 +1 ?mb=1 ?cts=0 +132 ?mb=0 ?cts=1" } },
	{ "at RS-232 levels it is low while busy", GU7000, EMU_UART, {
		"[cts=1] ?mb=1 ?cts=1 00 +20 ?mb=0 ?cts=0",
		"[mb-invert=1] ?mb=1 ?cts=0 . ?mb=0 ?cts=1 [unplug] ?mb=1 ?cts=0" } },
	{ "/RESET needs 1 ms, and then 100 ms", GU7003, EMU_UART, {
		"1f 28 61 10 04 00 01 00 00 1f 28 %res=0 +999 %res=1 !pins",
		"?offset=0 ?in_command=0 %res=0 +1000 %res=1 ^00 !not-ready",
		"%res=0 +1000 %res=1 +99999 ?mb=1 +1 ?mb=0" } },
	{ "/WR takes a byte as it rises, whatever RS is", GU7000, EMU_PARALLEL, {
		"%rw=1,rs=0,d=41 %rw=0 ?bytes=0 %rw=1 #text:41 +1 ?mb=1 +151 ?mb=0" } },
	{ "/WR must not fall within 1.5 us of PBUSY", GU7000, EMU_PARALLEL, {
		"%rw=1,d=00 00 +153 %rw=0 +10 %rw=1 !early ?lost=1",
		"00 +154 %rw=0 %rw=1 ?lost=1 ^00 !early" } },
	{ "D7 is PBUSY while /RD is low", GU7000, EMU_PARALLEL, {
		"00 +1 ?d=0 %e=0 ?d=0xd5 . ?d=0x55 %e=1 ?d=0" } },
	{ "contended, floating and unsettled lines", GU7000, EMU_PARALLEL, {
		"%d=00 %e=0 !pins %e=1 %rw=0 %rw=1,d=01 !pins",
		". +2 %d=z %rw=0 %rw=1 !pins" } },
	{ "a dropped, doubled or flipped byte", GU7003, EMU_UART, {
		"[drop=2] 1f 58 41 !command [double=1] 41 . #text:4141",
		"[flip=3] 1f 58 04 ?luminance=5" } },
	{ "a brown-out loses the picture", GU7003B, EMU_I2C, {
		"1f 28 66 11 02 00 01 00 01 ff . ?dots=8 [brown-out] 41 #text:41",
		"1f 28 61 10 00 00 01 00 00",
		"|" } },
	{ }
};

int main(void)
{
	return bench_run("gu7000-links", scenes);
}
