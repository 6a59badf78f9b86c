// SPDX-License-Identifier: GPL-2.0-only
/* The open readings of the GU280X16G-7806A: the default, then the others. */
#include "bench.h"

static const struct scene scenes[] = {
	{ "operand-0f", GU7806, EMU_SPI, {
		"c:f0 00 0f 08 ?x=15 ?power=1",
		"[operand-0f=1] c:f0 00 0f !escape 08 #cut-short:f0 ?power=0 ?in_command=0" } },
	{ "operand-reads", GU7806, EMU_UART, {
		"41 c:80 c:f0 00 fe 00 ?x=254 <-",
		"[operand-reads=1] c:f0 00 fe <41 ff <01 !escape*2 05 00 ?x=5 ?in_command=0",
		"c:30 ff !escape <01 02 ?luminance=2" } },
	{ "data-0f", GU7806, EMU_SPI, {
		"c:f1 00 00 00 00 07 00 48 0f !escape 0c ?dots=0",
		"[data-0f=0] c:f1 00 00 00 00 07 01 48 c:01 ?in_command=0",
		"|....####",
		"|.......#" } },
	{ "data-reads", GU7806, EMU_SPI, {
		"c:85 c:f1 00 00 00 00 07 01 48 fe ff <-",
		"|#######.",
		"|########",
		"[data-reads=1] c:f1 00 00 00 00 07 01 48 ff <05 81 fe <20 !escape*2 42",
		"|#......#",
		"|.#....#." } },
	{ "bare-reads", GU7806, EMU_SPI, {
		"ff <- ?characters=1 [bare-reads=1] ff <01 c:80 fe <ff ?characters=1",
		"c:f0 00 ff 00 <- ?x=255" } },
	{ "the parallel bus has no serial controls", GU7806, EMU_PARALLEL, {
		"[operand-0f=1 operand-reads=1 data-reads=1 bare-reads=1] ff ?characters=1",
		"c:f1 00 ff 0f 01 06 0f 48 fe @255,15",
		"|#######." } },
	{ "needs-luminance", GU7806, EMU_SPI, {
		"c:30 c:08 ?power=0 [operand-0f=1] c:30 c:0c ?power=1 ?faults=0",
		"[needs-luminance=1] c:30 c:08 !escape ?power=0 ?luminance=4",
		"[operand-0f=0] c:30 c:0c !operand ?power=0 ?luminance=1" } },
	{ "letter-us", GU7806, EMU_PARALLEL, {
		"c:f1 00*6 56/40 00 [letter-us=700] c:f1 00*6/40 56/700 00/250",
		"c:f1 00*6 68/700 00 c:f1 00*6 46/500" } },
	{ "command-ends", GU7806, EMU_PARALLEL, {
		"c:f0 00 c:08 ?power=0 ?in_command=0",
		"[command-ends=0] c:f1 00 00 00 00 c:07 00 48 c:0c ?power=0 ?in_command=0",
		"|....##..",
		"c:30 c:0c ?power=1" } },
	{ "keeps-address", GU7806, EMU_SPI, {
		"c:85 c:f1 00*6 46 c:ff <05 [keeps-address=0] c:ff <05 c:f1 00*6 46 c:ff <00",
		"c:85 c:f0 00*3 ?address=0 c:85 c:f2 42 ?address=0" } },
	{ "row 16 is spare, as a bottom row only", GU7806, EMU_PARALLEL, {
		"c:f1 00 00 0f 00 00 10 46 c:f1 00 01 08 00 01 10 56 01 ?in_command=0 @0,15",
		"|##",
		"?faults=0 c:f1 00 05 0f 00 05 11 43 c:f1 00 00 10 00 00 10 43 !off-glass*2",
		"c:f1 00 05 00 01 18 10 43 c:f0 00 00 10 !off-glass*2" } },
	{ "clip", GU7806, EMU_PARALLEL, {
		"c:f1 00 00 08 00 01 10 56 01 01 ?in_command=0",
		"[clip=0] c:f1 00 00 08 00 01 10 56 02 01 ff ?in_command=1 ff ?in_command=0 @0,14",
		"|#.",
		"|.#" } },
	{ "lcd-erases", GU7806, EMU_PARALLEL, {
		"c:f1 00*6 46 c:30 00 . ?dots=1 c:01 . ?dots=0",
		"[lcd-erases=all] c:f1 00*6 46 c:f2 42 . ?dots=1 c:30 00 . ?dots=0",
		"[lcd-erases=none] c:f1 00*6 46 c:01 . ?dots=1 [power-cycle] . ?dots=0" } },
	{ "starts-on", GU7806, EMU_SPI, {
		"[power-cycle] ?power=1 [starts-on=0 power-cycle] ?power=0 c:0c ?power=1" } },
	{ "swap-h", GU7806, EMU_PARALLEL, {
		"c:f1 00 00 00 00 08 01 48 00 80 00 00",
		"|........#",
		"[swap-h=1] c:f1 00 00 00 00 08 01 48 00 80 00 00",
		"|.",
		"|#" } },
	{ }
};

int main(void)
{
	return bench_run("gu7806-readings", scenes);
}
