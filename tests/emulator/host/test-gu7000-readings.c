// SPDX-License-Identifier: GPL-2.0-only
/* Each of the GU-7000's switches, first as it is by default. */
#include "bench.h"

#define COLUMN	"1f 28 66 11 01 00 01 00 01 "
#define SCROLL	"1f 28 61 10 04 00 01 00 00 "

static const struct scene scenes[] = {
	{ "byte-us and busy-percent", GU7003, EMU_UART, {
		"00/152 [byte-us=260] 00/260 [byte-us=150 busy-percent=200] 00/300" } },
	{ "init-us and clear-us", GU7003, EMU_UART, {
		"1b 40/152 0c/152 [init-us=100000 clear-us=5000 busy-percent=200]",
		"1b/304 40/100000 0c/5000" } },
	{ "init-clears", GU7003, EMU_UART, {
		COLUMN "80 1b 40",
		"|",
		"[init-clears=0] " COLUMN "80 1b 40",
		"|#" } },
	{ "init-powers", GU7003, EMU_UART, {
		"1f 28 61 40 00 1b 40 ?power=0 [init-powers=1] 1b 40 ?power=1" } },
	{ "init-unscrolls", GU7003, EMU_UART, {
		SCROLL "1b 40 ?offset=4 [init-unscrolls=1] 1b 40 ?offset=0" } },
	{ "clear-unscrolls", GU7003, EMU_UART, {
		SCROLL "0c ?offset=4 [clear-unscrolls=1] 0c ?offset=0" } },
	{ "clears", GU7003, EMU_UART, {
		COLUMN "80 1f 24 90 00 00 00 0c . ?dots=1 [clears=memory] 0c ?x=0",
		"|" } },
	{ "picture-cursor", GU7003, EMU_UART, {
		COLUMN "80 ?x=0 [picture-cursor=moves] " COLUMN "80 " COLUMN "80",
		"|##" } },
	{ "picture-band", GU7003, EMU_UART, {
		"0a " COLUMN "80 [picture-band=top] " COLUMN "01 @0,7",
		"|#",
		"|#" } },
	{ "window-cursor", GU7003, EMU_UART, {
		"1f 28 77 02 01 01 02 00 00 00 08 00 01 00 11 1f 24 03 00 00 00 ?x=5",
		"[window-cursor=absolute] 1f 24 03 00 00 00 ?x=3" } },
	{ "cancel", GU7003, EMU_UART, {
		"1f 28 67 40 00 !operand ?in_command=1 01",
		"[cancel=all] 1f 28 67 40 00 !operand ?in_command=0",
		"[cancel=none] 1f 28 66 11 00 00 !operand 01 00 ?in_command=1",
		"01 ?in_command=0" } },
	{ "bad-byte", GU7003, EMU_UART, {
		"1f 41 !command 1f 28 66 11 00 42 !operand ?characters=0 [bad-byte=runs]",
		"1f 41 !command #text:41 1f 28 66 11 00 42 !operand #text:42" } },
	{ "hidden-flash", GU7003, EMU_UART, {
		"1c !command [hidden-flash=1] 1c 7c 4d d0 4d 4f 44 45 49 4e ?eeprom=1" } },
	{ "memory-width", "GU128X32D-7003", EMU_UART, {
		"1f 24 00 01 00 00 !off-glass [memory-width=512] 1f 24 00 01 00 00 ?x=256" } },
	{ "buffer-counts", GU7003, EMU_SPI, {
		"1f 28 61 01 01 ^00*11 [buffer-counts=all] ^00 !overflow",
		"[buffer-counts=waiting] ^00 ?lost=1" } },
	{ "sbusy", GU7000, EMU_PARALLEL, {
		"[parallel-buffer=1 sbusy=buffer] ^00 +20 ?mb=0 ^00 +20 ?mb=1 +120 ?mb=0" } },
	{ "parallel-buffer", GU7000, EMU_PARALLEL, {
		"00 ^00 !early [parallel-buffer=1] ^00*12 ?lost=1 ^00 !overflow" } },
	{ "busy-rise-ns", GU7003, EMU_UART, { "00 ?mb=0 . [busy-rise-ns=0] 00 ?mb=1" } },
	{ }
};

int main(void)
{
	return bench_run("gu7000-readings", scenes);
}
