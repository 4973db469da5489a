# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,lp3943.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI LP3943 LED, GPIO and PWM controller

maintainers:
  - The ti-leds project <ti-leds@example.org>

description: |
  The LP3943 has 16 open-drain outputs on I2C, and two generators, DIM0 and DIM1,
  each of which either dims or blinks. The outputs that are left can be GPIO
  lines, for input and for output, and each generator can be a PWM.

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

  '#pwm-cells':
    description:
      PWM N is generator N on the outputs in the led-sources of bank-N, which
      must have no dimmer. With normal polarity they sink for the duty cycle.
      The period is from 6.25 ms to 1.6 s.
    enum: [2, 3]

  gpio-line-names:
    minItems: 1
    maxItems: 16

patternProperties:
  '@[0-9a-f]+$':
    $ref: ti,leds-common.yaml#/$defs/output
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

  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        expander: led-controller@61 {
            compatible = "ti,lp3943";
            reg = <0x61>;
            #address-cells = <1>;
            #size-cells = <0>;
            gpio-controller;
            #gpio-cells = <2>;

            gpio@3 {
                compatible = "gpio";
                reg = <3>;
                default-state = "keep";
            };
        };
    };

    leds {
        compatible = "gpio-leds";

        led-identify {
            gpios = <&expander 3 GPIO_ACTIVE_LOW>;
            default-state = "keep";
        };
    };

  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        panel_pwm: led-controller@62 {
            compatible = "ti,lp3943";
            reg = <0x62>;
            #pwm-cells = <3>;

            bank-0 {
                led-sources = <8 9>;
            };
        };
    };

    led-controller {
        compatible = "pwm-leds";

        led-panel {
            pwms = <&panel_pwm 0 6250000 0>;
            max-brightness = <255>;
        };
    };

...
