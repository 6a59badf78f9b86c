# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/noritake,vfd.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Noritake Itron graphic vacuum fluorescent display modules

maintainers:
  - noritake-vfd maintainers <maintainers@example.org>

description: |
  Monochrome dot-matrix modules with a controller of their own. The node is a
  child of an SPI, I2C or UART controller, or a platform node for a parallel
  bus on GPIOs. The end of the part number names the family. K610 stands for the
  K610A4, K612A4, K610A8 and K612A8, and GU-7000 for the 70xx, 77xx and 79xx.

  A schema cannot see a node's parent, so this one tells the bus from the node.
  With data-gpios it is parallel, with the module's address as reg I2C, with
  another reg SPI, and with neither a UART.

properties:
  compatible:
    enum:
      - noritake,gu84x16d-k610a1
      - noritake,gw64x16c-k610a
      - noritake,gu126x64d-k610a4
      - noritake,gu144x16d-k610a8
      - noritake,gu280x16g-7806a
      - noritake,gu144x40d-k610a4
      - noritake,gu180x32d-k610a4
      - noritake,gu126x32f-k612a4
      - noritake,gu128x64d-k610a8
      - noritake,gu160x32d-k610a8
      - noritake,gu256x32d-k610a8
      - noritake,gu240x64d-k612a8
      - noritake,gu140x32f-7806a
      - noritake,gu112x16g-7000
      - noritake,gu112x16g-7000b
      - noritake,gu112x16g-7003
      - noritake,gu112x16g-7003b
      - noritake,gu112x16g-7900
      - noritake,gu112x16g-7900b
      - noritake,gu140x16g-7000
      - noritake,gu140x16g-7000b
      - noritake,gu140x16g-7003
      - noritake,gu140x16g-7003b
      - noritake,gu140x16g-7900
      - noritake,gu140x16g-7900b
      - noritake,gu140x16g-7903
      - noritake,gu140x16g-7903b
      - noritake,gu140x16j-7000
      - noritake,gu140x16j-7000b
      - noritake,gu140x16j-7003
      - noritake,gu140x16j-7003b
      - noritake,gu140x16j-7900
      - noritake,gu140x16j-7900b
      - noritake,gu280x16g-7000
      - noritake,gu280x16g-7000b
      - noritake,gu280x16g-7003
      - noritake,gu280x16g-7003b
      - noritake,gu128x32d-7000
      - noritake,gu128x32d-7000b
      - noritake,gu128x32d-7003
      - noritake,gu128x32d-7003b
      - noritake,gu128x32d-7900
      - noritake,gu128x32d-7900b
      - noritake,gu140x32f-7000
      - noritake,gu140x32f-7000b
      - noritake,gu140x32f-7003
      - noritake,gu140x32f-7003b
      - noritake,gu140x32f-7900
      - noritake,gu140x32f-7900b
      - noritake,gu140x32f-7903
      - noritake,gu140x32f-7903b
      - noritake,gu140x32f-7703a
      - noritake,gu128x64d-7000
      - noritake,gu128x64d-7000b
      - noritake,gu128x64d-7003
      - noritake,gu128x64d-7003b
      - noritake,gu128x64d-7900
      - noritake,gu128x64d-7900b
      - noritake,gu128x64f-7000
      - noritake,gu128x64f-7000b
      - noritake,gu128x64f-7003
      - noritake,gu128x64f-7003b
      - noritake,gu128x64f-7900
      - noritake,gu128x64f-7900b
      - noritake,gu256x64c-7000
      - noritake,gu256x64c-7000b
      - noritake,gu256x64c-7003
      - noritake,gu256x64c-7003b
      - noritake,gu256x64c-7900
      - noritake,gu256x64c-7900b
      - noritake,gu256x64d-7000
      - noritake,gu256x64d-7000b
      - noritake,gu256x64d-7900
      - noritake,gu256x64d-7900b

  reg:
    maxItems: 1

  vcc-supply:
    description: The 5 V supply.

  reset-gpios:
    description: /RES, active low.
    maxItems: 1

  busy-gpios:
    description:
      MB, SBUSY or PBUSY, active while the module is busy. The SBUSY of a 7xx0
      is active low at its pin, and active high behind an RS-232 receiver.
    maxItems: 1

  rotation:
    description: How the module is mounted, in degrees counter-clockwise.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]

  noritake,idle-timeout-sec:
    description:
      The phosphor is spared by dimming after this long with no changed picture
      and no key press. 0 is never.
    maximum: 86400
    default: 0

  noritake,idle-luminance:
    description: The luminance then, in the module's own levels. 0 is dark.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 31
    default: 1

  spi-max-frequency:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1000
    maximum: 2000000
    description: By default 500000, or 58000 in the GU-7000 series.

  spi-cpol:
    type: boolean

  spi-cpha:
    type: boolean

  noritake,clock-edge:
    description:
      The edge of SCK or ENABLE on which the module takes data. The default is
      falling on the GU84x16D, and rising on the others. A GU-7000 has no
      choice, and takes SPI mode 3.
    enum: [rising, falling]

  noritake,lsb-first:
    description:
      The module is set to take bit 0 first. A GU-7000's clocked serial port
      always does, and on a 7003B this chooses that port in place of SPI.
    type: boolean

  current-speed:
    description:
      The baud rate that the module is set to. The default is 9600 on a
      7806A, 38400 on a GU-7000, and 19200 on the others.
    $ref: /schemas/types.yaml#/definitions/uint32

  noritake,parity:
    description: The parity that the module is set to, none by default.
    enum: [none, even, odd]

  noritake,busy-cts:
    description: MB is wired to the UART's CTS.
    type: boolean

  noritake,auto-send:
    description: The module is set to send keys and port changes unasked.
    type: boolean

  noritake,buffered:
    description: An A8's receive buffer is on, or the GW64x16C's serves SPI too.
    type: boolean

  noritake,packet-mode:
    description: The module is set to take packets with a checksum.
    type: boolean

  data-gpios:
    description: PA0-7 or D0-7; D4-7 for a 4-bit bus.
    minItems: 4
    maxItems: 8

  enable-gpios:
    description: ENABLE or E. On an i80 bus or a GU-7000 /RD, active low.
    maxItems: 1

  rs-gpios:
    description: RS, high for data.
    maxItems: 1

  rw-gpios:
    description: R/W, high for a read. On an i80 bus or a GU-7000 /WR, active low.
    maxItems: 1

  noritake,i80:
    description: A 7806A's jumpers select the i80 bus. A GU-7000 has no other.
    type: boolean

  noritake,strip-writes:
    description: The firmware is older than version 3, and has no area write.
    type: boolean

  noritake,area-writes:
    description: The firmware's area write is known to work, so any update may use it.
    type: boolean

  noritake,plain-operands:
    description: The serial receiver lets 0FH, FEH and FFH pass as operands.
    type: boolean

  noritake,plain-data:
    description: The serial receiver lets FEH and FFH pass as picture data.
    type: boolean

  noritake,quick-letter:
    description: The module is ready for a picture 40 us after the letter that starts it.
    type: boolean

  noritake,hardware-scroll:
    description:
      The module's view may be moved through its memory, which only a reset is sure to undo.
    type: boolean

  noritake,bottom-anchor:
    description: The module puts the bottom of a vertical byte at the cursor, not the top.
    type: boolean

  noritake,column-order:
    description: The module takes a screen column by column, not strip by strip.
    type: boolean

  noritake,refresh-reset:
    description:
      The link can slip by a bit for good, because it has no chip select, so
      each background repaint is to begin with a reset pulse.
    type: boolean

  noritake,lock-eeprom:
    description: The EEPROM is to be locked against stray commands.
    type: boolean

  linux,keymap:
    description: A key matrix is wired with its rows on PA0-3 and columns on PA4-7.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 16
    items:
      maximum: 0x0303ffff

  keypad,num-rows:
    description: The matrix has four rows, wired or not.
    $ref: /schemas/types.yaml#/definitions/uint32
    const: 4

  keypad,num-columns:
    description: The matrix has four columns, wired or not.
    $ref: /schemas/types.yaml#/definitions/uint32
    const: 4

  interrupts:
    description: /IRQ, a short low pulse for each key press; use the falling edge.
    maxItems: 1

  poll-interval:
    description: Milliseconds between reads of a polled keypad.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 1000
    default: 20

  noritake,follow-held-keys:
    description: A key reads back for as long as it is held, so its release can be seen.
    type: boolean

  autorepeat:
    description: A held key repeats.
    type: boolean

  gpio-controller: true

  '#gpio-cells':
    const: 2

  gpio-line-names:
    minItems: 1
    maxItems: 8

  noritake,port-inputs:
    description: The port direction stored in the module's EEPROM; a set bit is an input.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255

patternProperties:
  '^.+-hog(-[0-9]+)?$':
    type: object
    required: [gpio-hog]

required:
  - compatible

dependencies:
  spi-max-frequency: [reg]
  spi-cpol: [reg]
  spi-cpha: [reg]
  noritake,lsb-first: [reg]
  enable-gpios: [data-gpios]
  rs-gpios: [data-gpios]
  rw-gpios: [data-gpios]
  noritake,i80: [rw-gpios]
  noritake,refresh-reset: [reset-gpios]
  keypad,num-rows: ['linux,keymap']
  keypad,num-columns: ['linux,keymap']
  interrupts: ['linux,keymap', reg]
  interrupts-extended: ['linux,keymap', reg]
  poll-interval: ['linux,keymap']
  noritake,follow-held-keys: ['linux,keymap']
  autorepeat: ['linux,keymap']
  gpio-controller: ['#gpio-cells']
  '#gpio-cells': [gpio-controller]
  gpio-line-names: [gpio-controller]
  noritake,port-inputs: [gpio-controller]

allOf:
  # The buses
  - if:
      anyOf:
        - required: [reg]
        - required: [data-gpios]
    then:
      properties:
        current-speed: false
        noritake,parity: false
        noritake,busy-cts: false
        noritake,auto-send: false
    else:
      properties:
        noritake,clock-edge: false

  - if:
      anyOf:
        - properties:
            compatible:
              contains:
                pattern: '-k61[02]a8$'
            reg:
              const: 0x38
        - properties:
            compatible:
              contains:
                pattern: '-7003b$'
            reg:
              enum: [0x50, 0x51, 0x70, 0x71]
      required: [reg]
    then:
      properties:
        spi-max-frequency: false
        spi-cpol: false
        spi-cpha: false
        noritake,clock-edge: false
        noritake,lsb-first: false
    else:
      properties:
        reg:
          maximum: 31

  - if:
      required: [data-gpios]
    then:
      properties:
        reg: false
        linux,keymap: false
        noritake,buffered: false
        noritake,packet-mode: false
        noritake,plain-operands: false
        noritake,plain-data: false
      anyOf:
        - required: [enable-gpios]
        - required: ['noritake,i80']
        - properties:
            compatible:
              contains:
                pattern: '-7[079]'

  # The range of luminance
  - if:
      properties:
        compatible:
          contains:
            pattern: '-k61[02]a[48]?$'
    then:
      properties:
        noritake,idle-luminance:
          maximum: 7

  - if:
      properties:
        compatible:
          contains:
            pattern: '-7806a$'
    then:
      properties:
        noritake,idle-luminance:
          maximum: 4

  # Properties that exclude each other
  - not:
      required: [busy-gpios, 'noritake,busy-cts']

  - not:
      required: [gpio-controller, 'linux,keymap']

  - not:
      required: ['noritake,area-writes', 'noritake,strip-writes']

  - if:
      not:
        required: [gpio-controller]
    then:
      patternProperties:
        '^.+-hog(-[0-9]+)?$': false

  - if:
      required: [spi-cpol, spi-cpha]
    then:
      properties:
        noritake,clock-edge:
          const: rising

  - if:
      oneOf:
        - required: [spi-cpol]
        - required: [spi-cpha]
    then:
      properties:
        noritake,clock-edge:
          const: falling

  # The models
  - if:
      properties:
        compatible:
          const: noritake,gu84x16d-k610a1
    then:
      properties:
        busy-gpios: false
      required: [reg]
    else:
      properties:
        noritake,column-order: false

  - if:
      properties:
        compatible:
          const: noritake,gw64x16c-k610a
    then:
      properties:
        current-speed:
          enum: [2400, 4800, 9600, 19200]
    else:
      properties:
        noritake,bottom-anchor: false

  - if:
      not:
        properties:
          compatible:
            contains:
              pattern: '-(k610a|k61[02]a8)$'
    then:
      properties:
        noritake,buffered: false

  - if:
      properties:
        compatible:
          enum: ['noritake,gu84x16d-k610a1', 'noritake,gw64x16c-k610a']
    then:
      properties:
        data-gpios: false
        gpio-controller: false

  - if:
      properties:
        compatible:
          contains:
            pattern: '-k61[02]a[48]$'
    then:
      properties:
        data-gpios:
          minItems: 8
        rs-gpios: false
        rw-gpios: false
        noritake,parity:
          enum: [none, even]
      not:
        required: [gpio-controller, data-gpios]
    else:
      properties:
        linux,keymap: false
        noritake,auto-send: false
        noritake,strip-writes: false
        noritake,area-writes: false
        noritake,lock-eeprom: false
        noritake,port-inputs: false

  - if:
      properties:
        compatible:
          contains:
            pattern: '-k61[02]a4$'
    then:
      properties:
        current-speed:
          enum: [4800, 9600, 19200, 38400]

  - if:
      properties:
        compatible:
          contains:
            pattern: '-k61[02]a8$'
    then:
      properties:
        current-speed:
          enum: [1200, 2400, 4800, 9600, 19200, 38400, 57600, 76800]
    else:
      properties:
        noritake,packet-mode: false

  - if:
      properties:
        compatible:
          contains:
            pattern: '-7806a$'
    then:
      properties:
        current-speed:
          enum: [9600, 19200, 38400]
        noritake,parity:
          const: none
        data-gpios:
          oneOf:
            - maxItems: 4
            - minItems: 8
        gpio-line-names:
          minItems: 1
          maxItems: 7
      dependencies:
        data-gpios: [rs-gpios]
        gpio-controller: [data-gpios]
        noritake,clock-edge: [reg]
    else:
      properties:
        noritake,plain-operands: false
        noritake,plain-data: false
        noritake,quick-letter: false

  - if:
      not:
        properties:
          compatible:
            contains:
              pattern: ',gu(112|140)x.*-7[079]'
    then:
      properties:
        noritake,hardware-scroll: false

  - if:
      properties:
        compatible:
          contains:
            pattern: '-7[079]'
    then:
      properties:
        current-speed:
          enum: [9600, 19200, 38400, 115200]
        noritake,parity:
          const: none
        noritake,idle-luminance:
          maximum: 8
        noritake,clock-edge: false
        data-gpios:
          minItems: 8
        rs-gpios: false
        gpio-controller: false
      dependencies:
        data-gpios: [rw-gpios]
    else:
      properties:
        spi-max-frequency:
          maximum: 1000000

  - if:
      properties:
        compatible:
          contains:
            pattern: '-(k610a1?|7806a)$'
    then:
      properties:
        noritake,lsb-first: false

  # The buses that a part of a family lacks
  - if:
      properties:
        compatible:
          contains:
            pattern: '-7[09]00b?$'
    then:
      properties:
        reg: false

  - if:
      properties:
        compatible:
          contains:
            pattern: '-(k612a4|7[079]03[ab]?)$'
    then:
      properties:
        data-gpios: false

additionalProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "noritake,gu126x64d-k610a4";
            reg = <0>;
            reset-gpios = <&gpio 17 1>;
            busy-gpios = <&gpio 16 0>;
            interrupts = <4 2>;
            /* Up, down and Enter in row 0 */
            linux,keymap = <0x00000067 0x0001006c 0x0002001c>;
        };
    };
  - |
    serial {
        display {
            compatible = "noritake,gw64x16c-k610a";
            current-speed = <9600>;
            noritake,parity = "even";
            noritake,busy-cts;
        };
    };
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@38 {
            compatible = "noritake,gu144x16d-k610a8";
            reg = <0x38>;
            noritake,buffered;
            gpio-controller;
            #gpio-cells = <2>;

            lamp-hog {
                gpio-hog;
                gpios = <0 0>;
                output-high;
            };
        };
    };
  - |
    display {
        compatible = "noritake,gu280x16g-7806a";
        data-gpios = <&gpio 24 0>, <&gpio 25 0>, <&gpio 26 0>, <&gpio 27 0>;
        enable-gpios = <&gpio 12 0>;
        rs-gpios = <&gpio 13 0>;
        rotation = <180>;
    };
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        /* The clocked serial port, which needs /RESET */
        display@0 {
            compatible = "noritake,gu140x32f-7003";
            reg = <0>;
            spi-max-frequency = <2000000>;
            reset-gpios = <&gpio 6 1>;
            busy-gpios = <&gpio 16 0>;
        };
    };
...
