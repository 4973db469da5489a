# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,tlc6c5816.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI TLC6C5816-Q1 shift-register LED driver

maintainers:
  - The ti-leds project <ti-leds@example.org>

description: |
  The TLC6C5816-Q1 has 16 on/off outputs on SPI, and can find an open or shorted
  LED. RCK is wired to the chip select. One node describes a whole chain: outputs
  0 to 15 are those of the chip nearest the host, 16 to 31 the next chip's, and
  so on. The chain may have plain shift registers too, whose 8 or 12 outputs are
  numbered in the same way.

  SER OUT cannot share MISO with another device. Where it is not wired, set
  spi-rx-bus-width to 0. Faults are reported through it, so no output can then
  have ti,diagnostics.

  Each rising edge of the chip select latches the outputs. So the SPI controller
  needs cs-gpios if its own chip select can rise within a transfer, as that of a
  DesignWare controller does whenever its FIFO runs dry.

  Datasheet: https://www.ti.com/lit/ds/symlink/tlc6c5816-q1.pdf

properties:
  compatible:
    oneOf:
      - const: ti,tlc6c5816
      - const: ti,tlc6c5816-q1
        deprecated: true

  reg:
    maxItems: 1

  spi-max-frequency:
    description:
      SER OUT has no timing margin above 5 MHz, whether it leads to the host or
      to a further chip.
    maximum: 10000000

  spi-lsb-first: false

  '#daisy-chained-devices':
    description: The number of chips in the chain.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 64
    default: 1

  ti,chain-parts:
    description:
      The part in each place of the chain, from the host outwards. The default
      is a TLC6C5816 in every place. This gives the number of chips too, and
      must agree with any '#daisy-chained-devices'.
    $ref: /schemas/types.yaml#/definitions/non-unique-string-array
    minItems: 1
    maxItems: 64
    items:
      enum:
        - tlc6c5816  # 16 outputs
        - tlc6c5912  # 12 outputs
        - tlc6c598  # 8 outputs
        - tpic6c596  # 8 outputs
    contains:
      const: tlc6c5816

  interrupts:
    description: The ERR pin, which is open-drain and low while there is a fault.
    maxItems: 1

  enable-gpios:
    description: The EN pin, which is active low.
    maxItems: 1

  reset-gpios:
    description: The CLR pin, which is active low.
    maxItems: 1

  vcc-supply: true

  gpio-line-names:
    minItems: 1
    maxItems: 1024

patternProperties:
  '@[0-9a-f]+$':
    $ref: ti,leds-common.yaml#/$defs/output
    unevaluatedProperties: false

    properties:
      reg:
        description: Below the number of outputs in the chain.
        maximum: 1023

      default-state:
        description: The outputs cannot be read, so their state cannot be kept.
        enum: [on, off]

      ti,diagnostics:
        type: boolean
        description:
          The odd pin above this output is wired to the LED's anode, to sense an
          open or shorted LED, and so can be no LED or GPIO line. The output
          must be an even one of a TLC6C5816. In a multicolor LED, this property
          belongs to the colors.

    patternProperties:
      '@[0-9a-f]+$':
        $ref: ti,leds-common.yaml#/$defs/color
        unevaluatedProperties: false

        properties:
          reg:
            maximum: 1023

          ti,diagnostics:
            type: boolean
            description: As for a plain LED.

        allOf:
          - $ref: '#/$defs/diagnosed-output'

    allOf:
      - $ref: '#/$defs/diagnosed-output'
      - if:
          required:
            - compatible
        then:
          properties:
            default-state: false
            ti,diagnostics: false

  '^bank-[01]$':
    description:
      Bank 0 is the G1 pin of every TLC6C5816, which gates outputs 0 to 7 of
      each. Bank 1 is G2, for outputs 8 to 15. A gate with no node is tied low.
    $ref: ti,leds-common.yaml#/$defs/bank
    unevaluatedProperties: false

    properties:
      pwms:
        description:
          The PWM on the gate. The gate is active low, so unless the board
          inverts it, give PWM_POLARITY_INVERTED. If the specifier has no cell
          for flags, the PWM is wired directly to the gate.
        maxItems: 1

      gate-gpios:
        description: The GPIO line on the gate, which is active low.
        maxItems: 1

      ti,gated-chips:
        description:
          The plain registers whose G pin is wired to this gate too, by their
          places in ti,chain-parts, from 0. The G pin of any other is tied low.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 63
        items:
          maximum: 63

      dimmer:
        description: No GPIO child may be under a gate that has a dimmer.
        type: object
        additionalProperties: true

        properties:
          default-state:
            enum: [on, off]

    dependencies:
      dimmer: [pwms]

    oneOf:
      - required:
          - pwms
      - required:
          - gate-gpios

required:
  - compatible
  - reg

allOf:
  - $ref: ti,leds-common.yaml#
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      properties:
        spi-rx-bus-width:
          const: 0
      required:
        - spi-rx-bus-width
    then:
      patternProperties:
        '@[0-9a-f]+$':
          properties:
            ti,diagnostics: false
          patternProperties:
            '@[0-9a-f]+$':
              properties:
                ti,diagnostics: false

unevaluatedProperties: false

$defs:
  diagnosed-output:
    if:
      required:
        - ti,diagnostics
    then:
      properties:
        reg:
          items:
            - items:
                - multipleOf: 2
      patternProperties:
        '@[0-9a-f]+$': false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/pwm/pwm.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "ti,tlc6c5816";
            reg = <0>;
            #address-cells = <1>;
            #size-cells = <0>;
            #daisy-chained-devices = <2>;
            spi-max-frequency = <4000000>;
            interrupts-extended = <&gpio 25 IRQ_TYPE_LEVEL_LOW>;
            enable-gpios = <&gpio 23 GPIO_ACTIVE_LOW>;
            reset-gpios = <&gpio 24 GPIO_ACTIVE_LOW>;
            vcc-supply = <&vdd_3v3>;

            /* Pin 1 senses this LED. */
            led@0 {
                reg = <0>;
                color = <LED_COLOR_ID_RED>;
                function = LED_FUNCTION_ALARM;
                ti,diagnostics;
            };

            /* DRAIN8 of the second chip */
            led@18 {
                reg = <24>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_POWER;
                default-state = "on";
            };

            bank-0 {
                pwms = <&pwm 0 5000000 PWM_POLARITY_INVERTED>;

                dimmer {
                    function = LED_FUNCTION_BACKLIGHT;
                };
            };

            bank-1 {
                gate-gpios = <&gpio 16 GPIO_ACTIVE_LOW>;
            };
        };
    };

...
