// SPDX-License-Identifier: GPL-2.0-only
/* The control words that disturb a module. */
#include "bench.h"

static const struct scene scenes[] = {
	{ "drop", K610A4, EMU_SPI, {
		"[drop=2] 41 42 #injected-drop:42 43 ?characters=2 ?bytes=3" } },
	{ "double", K610A4, EMU_SPI, { "[double=1] 41 +600 ^42 #text:414142 ?lost=0" } },
	{ "flip", K610A4, EMU_SPI, {
		"[flip=1] 40 40 #text:4140 [flip=2 flip-mask=22] 40 40 #text:62" } },
	{ "0 cancels", K610A4, EMU_SPI, {
		"[drop=1 double=1 flip=1 slip=1] [drop=0 double=0 flip=0 slip=0] 41 #text:41" } },
	{ "slip lasts until /SS changes", K610A4, EMU_SPI, {
		"[slip=1] 83 84 %ss 43 #text:41c243" } },
	{ "slip lasts until a reset without /SS", GU84, EMU_SPI, {
		"[slip=1] 82 %ss 84 #text:4142 %res=0 +1 %res=1 43 #text:43" } },
	{ "slip outlasts a tied /SS", K610A4, EMU_SPI, { "[ss=0 slip=1] 82 %ss 84 #text:4142" } },
	{ "slip strikes one UART byte", K610A4, EMU_UART, { "[slip=1] 82 42 #text:4142" } },
	{ "brown-out", K610A4, EMU_SPI, {
		"1b 42 16 [brown-out] ?resets=1 ?hex=1 ?dots=0 ^0b !not-ready",
		"[brown-out=100] ^0b ?lost=2 ?resets=1 +84 ?resets=2" } },
	{ "unplug and replug", K610A4, EMU_SPI, {
		"16 [unplug] ?lit=0 +9000000 16 ?lost=1 ?mb=0 [replug] ?mb=1 . ?power=1 ?dots=0",
		"[unplug=50] +49 ?power=0 +1 ?power=1" } },
	{ "MB sticks", K610A4, EMU_SPI, {
		"[mb-high=100] ?mb=1 +99 ?mb=1 +1 ?mb=0 0b [mb-low=100] +99 ?mb=0 +1 ?mb=1",
		". [mb-high=100] [mb-high=0] ?mb=0" } },
	{ "send and flood", K610A4, EMU_UART, {
		"[send 12 34] <12 <34 <- [flood=2 flood-byte=49] <49 <49 <-" } },
	{ "garbage follows its seed", K610A4, EMU_UART, {
		"[garbage=2] <3c <5e <- [seed=1 garbage=1] <3c [seed=99 garbage=1] <46" } },
	{ "irq-storm", K610A4, EMU_SPI, {
		"[irq-period=20 irq-storm=3] ?irqs=1 +19 ?irqs=1 +1 ?irqs=2 +1000 ?irqs=3",
		"[irq-storm=9] [irq-storm=0] +1000 ?irqs=4" } },
	{ "feed takes no time and passes the wire", GU7806, EMU_PARALLEL, {
		"[drop=1 feed cmd:f1 000000 000100 46] ?idle=1 ?bytes=0",
		"|##" } },
	{ "clear", K610A4, EMU_SPI, {
		"0b ^0b ?faults=1 1b 4b [clear] ?faults=0 ?bytes=0 ?lost=0 ?eeprom=0" } },
	{ }
};

int main(void)
{
	return bench_run("inject", scenes);
}
