// SPDX-License-Identifier: GPL-2.0-only
/* Reset, supply and the parallel buses, pin by pin. */
#include "bench.h"

static const struct scene scenes[] = {
	{ "/RES clears the glass and a cut-off command", K610A4, EMU_SPI, {
		"16 18 05 %res=0 ?mb=1 ?dots=0 ^0b !not-ready %res=1 ?resets=1 ?in_command=0",
		"+29999 ?mb=1 ^0b !not-ready ?mb=0 ^0b ?lost=2" } },
	{ "the GU84x16D's reset time", GU84, EMU_SPI, {
		"%res=0 +1 %res=1 +299 ^1d !not-ready %res=0 +1 %res=1 +300 ^1d" } },
	{ "the GW64x16C's reset time", GW64, EMU_SPI, {
		"%res=0 +1 %res=1 +4999 ?mb=1 +1 ?mb=0" } },
	{ "the K610A8's reset time", K610A8, EMU_SPI, {
		"%res=0 +2 %res=1 +59999 ?mb=1 +1 ?mb=0" } },
	{ "the 7806A's reset and power-up times", GU7806, EMU_SPI, {
		"+8000 %res=0 +1 %res=1 +2999 ?mb=1 +1 ?mb=0",
		"[power-cycle] +7999 ?mb=1 +1 ?mb=0" } },
	{ "a short /RES pulse", K610A8, EMU_SPI, { "%res=0 +1 %res=1 !pins" } },
	{ "/RES empties the buffer", GW64, EMU_SPI, {
		"12 ^11 %res=0 +1 %res=1 ?queued=0",
		"|" } },
	{ "a switched supply", K610A4, EMU_SPI, {
		"%vcc=0 ?power=0 ?mb=0 0b !not-ready %vcc=1 #power-up +29999 ?mb=1 +1 ^16 . ?lit=1",
		"%vcc=z ?lit=0" } },
	{ "K610: the rising edge of ENABLE takes data", K610A4, EMU_PARALLEL, {
		"%e=0,d=41 ?bytes=0 %e=1 #text:41 . %d=42 %e=0 ?bytes=1",
		"[edge=falling] %e=1 ?bytes=1 %e=0 #text:4142 %e=1 %e=0 !early" } },
	{ "K610: data must be driven and steady", K610A4, EMU_PARALLEL, {
		"%e=0,d=41 %e=1,d=42 !pins . %e=0,d=z %e=1 !pins !command" } },
	{ "M68: the falling edge of E takes data", GU7806, EMU_PARALLEL, {
		"%e=0,rw=0,rs=0,d=c5 %e=1 ?bytes=0 %e=0 ?address=0x45",
		". %rs=1,d=41 %e=1 %e=0 #text:41 %e=1 %e=0 !early" } },
	{ "M68: status and data reads", GU7806, EMU_PARALLEL, {
		"c:85 41 c:85 %e=0,rw=1,rs=0 %e=1 ?d=0x85 %e=0 . %e=1 ?d=0x05 %e=0",
		"%rs=1 %e=1 ?d=0x41 %e=0 %e=1 !early %e=0 c:30 %rs=0 %e=1 !early" } },
	{ "M68: contention and unsettled lines", GU7806, EMU_PARALLEL, {
		"%e=0,rw=1,rs=0,d=80 %e=1 !pins %e=0 %rw=0 %e=1,rs=1 !pins %e=0,d=41 !pins",
		". %d=z %e=1 %e=0 !pins" } },
	{ "a 4-bit bus takes the high nibble first", GU7806, EMU_PARALLEL, {
		"%e=0,rw=0,rs=0,d=20 %e=1 %e=0 . %rs=1,d=00 %e=1 %e=0 ?idle=1 %d=20 %e=1 %e=0",
		"?luminance=2 . %rs=0,d=c0 %e=1 %e=0 %d=50 %e=1 %e=0 ?address=0x45",
		"%d=z,rw=1 %e=1 ?nibble=0xc %e=0 %e=1 ?nibble=5 %e=0",
		"%rw=0,d=80 %e=1 %e=0 !early ?lost=1" } },
	{ "i80: /WR writes and /RD reads", GU7806, EMU_PARALLEL, {
		"[parallel=i80] %e=1,rw=1,rs=0,d=c5 %rw=0 ?bytes=0 %rw=1 ?address=0x45",
		". %d=z %e=0 ?d=0x45 %e=1 %e=0,rw=0 !pins" } },
	{ }
};

int main(void)
{
	return bench_run("pins", scenes);
}
