# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,lp3943.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI LP3943 LED and GPIO controller

maintainers:
  - The ti-leds project <ti-leds@example.org>

description: |
  The LP3943 has 16 open-drain outputs on I2C, and two generators, DIM0 and DIM1,
  each of which either dims or blinks. The outputs that are left can be GPIO
  lines, for input and for output.

  The same compatible also describes the chip as a multi-function device, with
  ti,lp3943-pwm or ti,lp3943-gpio children. This binding does not apply to such
  a node; see ../mfd/lp3943.txt.

  Datasheet: https://www.ti.com/lit/ds/symlink/lp3943.pdf

select:
  properties:
    compatible:
      contains:
        const: ti,lp3943
  patternProperties:
    '^[a-zA-Z]':
      not:
        type: object
        properties:
          compatible:
            contains:
              enum:
                - ti,lp3943-gpio
                - ti,lp3943-pwm
        required:
          - compatible
  required:
    - compatible

properties:
  compatible:
    const: ti,lp3943

  reg:
    minimum: 0x60
    maximum: 0x67

  reset-gpios:
    description: The RST pin, which is active low.
    maxItems: 1

  vdd-supply: true

  gpio-controller:
    description:
      The outputs that have no LED and are in no bank are GPIO lines. That
      leaves none with ti,default-leds, or in a node with no children at all.

  '#gpio-cells':
    description: The first cell is the output's number.
    const: 2

  gpio-line-names:
    minItems: 1
    maxItems: 16

patternProperties:
  '@[0-9a-f]+$':
    $ref: ti,leds-common.yaml#/$defs/led
    unevaluatedProperties: false

    properties:
      reg:
        maximum: 15

    patternProperties:
      '@[0-9a-f]+$':
        $ref: ti,leds-common.yaml#/$defs/color
        unevaluatedProperties: false

        properties:
          reg:
            maximum: 15

  '^bank-[01]$':
    description:
      Banks 0 and 1 are DIM0 and DIM1.
    $ref: ti,leds-common.yaml#/$defs/routed-bank
    unevaluatedProperties: false

    properties:
      led-sources:
        minItems: 1
        maxItems: 16
        uniqueItems: true
        items:
          maximum: 15

  '^(hog-[0-9]+|.+-hog(-[0-9]+)?)$':
    type: object
    required:
      - gpio-hog

required:
  - compatible
  - reg

allOf:
  - $ref: ti,leds-common.yaml#

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@60 {
            compatible = "ti,lp3943";
            reg = <0x60>;
            #address-cells = <1>;
            #size-cells = <0>;
            reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;
            vdd-supply = <&vdd_3v3>;
            gpio-controller;
            #gpio-cells = <2>;

            led@0 {
                reg = <0>;
                color = <LED_COLOR_ID_AMBER>;
                function = LED_FUNCTION_FAULT;
                linux,default-trigger = "timer";
                led-pattern = <250 750>;
            };

            led@a {
                reg = <10>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_LAN;
                function-enumerator = <1>;
            };

            led@b {
                reg = <11>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_LAN;
                function-enumerator = <2>;
            };

            bank-1 {
                led-sources = <10 11>;

                dimmer {
                    function = LED_FUNCTION_BACKLIGHT;
                };
            };
        };
    };

...
