// SPDX-License-Identifier: GPL-2.0-only
/* The checksum, EEPROM, packets, port and keypad of the K610A4 and K610A8. */
#include "bench.h"

static const struct scene scenes[] = {
	{ "the checksum counts its own request", K610A4, EMU_UART, {
		"1b 43 ?has_reply=0 <5e <- 10 01 02 1b 43 <71 19 1b 43 <77",
		"0b 0f 1b 43 <5e 0b [power-cycle] 1b 43 <5e" } },
	{ "the buffer puts a letter before replies", K610A8, EMU_I2C, {
		"1b 43 <43 <5e 1b 52 <49 <ff <- [buffer=0] 1b 52 <ff <-" } },
	{ "no reply without its wire", K610A4, EMU_UART, { "[replies=0] 1b 43 <-" } },
	{ "the K610A4's EEPROM writes and their times", K610A4, EMU_SPI, {
		"[scan=0] 1b 01 01 0b ?eeprom=1 1b 4d/80000 ?eeprom=2 1b 49 02/10000 ?eeprom=3",
		"1b 44 ff/20000 ?eeprom=4 1b 4b/10000 ?eeprom=5 1b 4c/10000 ?eeprom=6",
		"1b 55/10000 ?eeprom=7 1b 4f 00 1b 52 1b 42 1b 50 1b ff 19 ?eeprom=7" } },
	{ "the K610A8's EEPROM times", K610A8, EMU_SPI, {
		"[scan=0] 1b 4d/250000 1b 44 ff/80000 1b 4b/40000 1b 4c/40000 1b 55/40000",
		"1b 01 02 0b*2/9000 %res=0 +2 %res=1 +77999 ?mb=1 +1 ?mb=0" } },
	{ "a macro runs when called", K610A4, EMU_SPI, {
		"1b 03 04 10 01 00 16",
		"|",
		"03",
		"|.#",
		"1b 4d 19 03",
		"|" } },
	{ "macro 0 runs after /RES but not after 19H", K610A4, EMU_SPI, {
		"1b 00 04 10 00 00 16 19",
		"|",
		"%res=0 +2 %res=1",
		"|#" } },
	{ "macros have 480 bytes and must end", K610A4, EMU_SPI, {
		"1b 01 f0 0b*240 1b 02 f0 0b*240 ?faults=0 1b 03 01 16 !operand ?eeprom=2",
		"1b 01 01 01 01 !command",
		"|" } },
	{ "the lock stops writes", K610A4, EMU_SPI, {
		"1b 4c 1b 01 01 16 1b 4b 1b 4d 1b 44 00 1b 49 00 #eeprom-locked ?eeprom=1 01",
		"|",
		"1b 55 1b 01 01 16 01 . ?dots=1 ?eeprom=3" } },
	{ "set comms waits for a hardware reset", K610A4, EMU_UART, {
		"1b 49 07 19 0b [power-cycle] %baud=38400,parity=1 0b ?faults=0",
		"%parity=0 0b !line" } },
	{ "a command may span packets", K610A8, EMU_UART, {
		"[packet=1] 02 02 10 01 11 03 <50 02 02 00 16 16 03 <50 <-",
		"|.#",
		"?checksum=0x27 16 ?ignored=1" } },
	{ "bad packets are dropped whole", K610A8, EMU_UART, {
		"[packet=1] 02 01 16 17 03 <45 02 01 16 16 04 <45 02 21 <45 !packet*3",
		"|",
		"02 20 0b*32 60 03 <50" } },
	{ "a packet needs room in the buffer", K610A8, EMU_I2C, {
		"[packet=1] 02 03 1b 9f f0 aa 03",
		"^02 ^20 ^0b*32 ^60 ^03 ^02 ^20 ^0b*32 ^60 ^03 ^02 ^20 ^0b*32 ^60 ^03",
		"^02 ^20 ^0b*32 ^60 ^03 ^02 ^20 ^0b*32 ^60 ^03 ^02 ^20 ^0b*32 ^60 ^03",
		"^02 ^20 ^0b*32 ^60 ^03 ^02 ^20 ^0b*32 ^60 ^03 ?queued=256 ?faults=0",
		"^02 ^01 ^0b ^0b ^03 !overflow <50 <50 <50 <50 <50 <50 <50 <50 <50 <45" } },
	{ "the port mixes inputs and outputs", K610A4, EMU_SPI, {
		"1b 44 0f [port-in=f5] ?irqs=1 1b 52 <05 1b 4f a0 1b 52 <a5",
		"[port-in=05] ?irqs=1" } },
	{ "stored outputs start low", K610A4, EMU_SPI, {
		"[port-dir=0f] 1b 52 <0f 1b 4f ff [power-cycle] 1b 52 <0f" } },
	{ "the parallel bus has no port", K610A4, EMU_PARALLEL, { "1b 52 1b 4f 00 !command*2" } },
	{ "a key pulses /IRQ and reads as row and column", K610A4, EMU_SPI, {
		"[press 0 0] ?irqs=0 [release] 1b 4b 1b 52 <00",
		"[press 0 1] ?irqs=1 ?irq=0 +1 ?irq=1 1b 52 <21 1b 52 <21 [release] 1b 52 <00" } },
	{ "a short press is kept until read", K610A4, EMU_SPI, {
		"[key-scan=1 press 3 3 after=50 hold=10] +49 ?irqs=0 +1 ?irqs=1 +100",
		"1b 52 <88 1b 52 <00 [key-hold=0 press 1 0] 1b 52 <12 1b 52 <00" } },
	{ "the UART sends keys only with auto-send", K610A8, EMU_UART, {
		"[key-scan=1 press 0 0] <- [auto-send=1 press 2 1] <49 <24 <- ?irqs=0" } },
	{ }
};

int main(void)
{
	return bench_run("k610-store", scenes);
}
