# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,tlc59208f.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI TLC59208F LED and GPIO controller

maintainers:
  - The ti-leds project <ti-leds@example.org>

description: |
  The TLC59208F has 8 open-drain outputs on I2C, each with 256 levels of its own,
  and one group generator, which either blinks or dims them.

  Every address here has 7 bits. The datasheet prints 8: its 40h is 0x20.

  Datasheet: https://www.ti.com/lit/ds/symlink/tlc59208f.pdf

# A node that has only ti,tlc59108 is another chip.
select:
  properties:
    compatible:
      contains:
        enum:
          - ti,tlc59208
          - ti,tlc59208f
  required:
    - compatible

properties:
  compatible:
    oneOf:
      - const: ti,tlc59208f
      - items:
          - const: ti,tlc59208f
          - const: ti,tlc59108
      - const: ti,tlc59208
        deprecated: true

  reg:
    maxItems: 1

  reset-gpios:
    description: The RESET pin, which is active low.
    maxItems: 1

  vcc-supply: true

  gpio-line-names:
    minItems: 1
    maxItems: 8

  ti,all-call-address:
    description:
      The All Call address, to which the chip answers as well as to its own.
      The chip powers up answering to 0x48; without this property, the board
      gives it no such address. It must not be 0x4b, the software reset's
      address.
    $ref: /schemas/types.yaml#/definitions/uint32
    oneOf:
      - minimum: 0x08
        maximum: 0x4a
      - minimum: 0x4c
        maximum: 0x77

  ti,sub-call-addresses:
    description:
      Up to three more addresses to which the chip answers. None may be 0x4b.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3
    items:
      minimum: 0x08
      maximum: 0x77
      not:
        const: 0x4b

  ti,software-reset:
    type: boolean
    description:
      The software reset at address 0x4b is safe on this bus. No other device
      has that address, and every TLC59208F on the bus may be reset together.

  bank-0:
    description:
      The group generator, which can dim or blink, but not both at once.
    $ref: ti,leds-common.yaml#/$defs/routed-bank
    unevaluatedProperties: false

    properties:
      led-sources:
        minItems: 1
        maxItems: 8
        uniqueItems: true
        items:
          maximum: 7

patternProperties:
  '@[0-9a-f]+$':
    $ref: ti,leds-common.yaml#/$defs/output
    unevaluatedProperties: false

    properties:
      reg:
        maximum: 7

    patternProperties:
      '@[0-9a-f]+$':
        $ref: ti,leds-common.yaml#/$defs/color
        unevaluatedProperties: false

        properties:
          reg:
            maximum: 7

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

        led-controller@20 {
            compatible = "ti,tlc59208f";
            reg = <0x20>;
            #address-cells = <1>;
            #size-cells = <0>;
            reset-gpios = <&gpio 22 GPIO_ACTIVE_LOW>;
            vcc-supply = <&vdd_3v3>;
            ti,all-call-address = <0x48>;
            ti,sub-call-addresses = <0x49 0x4a>;

            multi-led@0 {
                reg = <0>;
                #address-cells = <1>;
                #size-cells = <0>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_STATUS;
                default-state = "on";
                default-brightness = <64>;

                led@0 {
                    reg = <0>;
                    color = <LED_COLOR_ID_RED>;
                };

                led@1 {
                    reg = <1>;
                    color = <LED_COLOR_ID_GREEN>;
                    default-intensity = <255>;
                };

                led@2 {
                    reg = <2>;
                    color = <LED_COLOR_ID_BLUE>;
                };
            };

            led@7 {
                reg = <7>;
                color = <LED_COLOR_ID_WHITE>;
                function = LED_FUNCTION_POWER;
                default-state = "keep";
                max-brightness = <128>;
                retain-state-shutdown;
            };

            bank-0 {
                led-sources = <0 1 2 7>;

                dimmer {
                    function = LED_FUNCTION_BACKLIGHT;
                };
            };
        };
    };

...
