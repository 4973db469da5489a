# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,leds-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of TI LED controllers with shared generators

maintainers:
  - The ti-leds project <ti-leds@example.org>

description: |
  These controllers have more outputs than generators, the circuits that dim or
  blink an output. A child with a unit address describes the LED or GPIO line on
  that output. A child named bank-N describes outputs that belong together on
  the board, such as the keys of one keypad, and have generator N to themselves.

  No output may be described twice, or be in two banks. A controller with no
  children at all has an LED on every output.

  Each controller's binding takes its children from the definitions here, and
  adds its own limits.

properties:
  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  power-domains:
    maxItems: 1

  ti,brightness-percent:
    description:
      The share of their own brightness at which all the LEDs start, for a panel
      that must not dazzle before software has set it.
    maximum: 100
    default: 100

  ti,default-leds:
    type: boolean
    description:
      Every output that no enabled child describes has an LED too.

  gpio-controller:
    description:
      Every output that no LED node, bank or sense input uses is an open-drain
      GPIO line, which sinks at 0 and is released at 1.

  '#gpio-cells':
    description:
      The first cell is the output's number, unless the controller's binding
      says otherwise.
    const: 2

patternProperties:
  '^gpio@[0-9a-f]+$':
    description: A node of this name is a GPIO line.
    type: object
    required:
      - compatible

  '^(hog-[0-9]+|.+-hog(-[0-9]+)?)$':
    type: object
    required:
      - gpio-hog

  '^multi-led@[0-9a-f]+$':
    $ref: leds-class-multicolor.yaml#
    description: A node of this name must have at least one color as a child.
    not:
      patternProperties:
        '@[0-9a-f]+$': false

allOf:
  - if:
      not:
        patternProperties:
          '@[0-9a-f]+$':
            not:
              required:
                - compatible
    then:
      required:
        - gpio-controller
        - '#gpio-cells'

additionalProperties: true

$defs:
  output:
    description: A child with a unit address.
    type: object
    allOf:
      - if:
          required:
            - compatible
        then:
          $ref: '#/$defs/line'
        else:
          $ref: '#/$defs/led'

  line:
    description:
      A GPIO line, whatever the node's name. Its output must be in no bank's
      led-sources.
    type: object

    properties:
      compatible:
        const: gpio

      reg:
        description: The output.
        maxItems: 1

      default-state:
        description:
          What the line switches depends on the level that firmware left.
        const: keep

    patternProperties:
      '@[0-9a-f]+$': false

    required:
      - compatible
      - reg

  light:
    description: What LEDs, their colors and dimmers have in common.
    type: object
    $ref: common.yaml#

    properties:
      max-brightness:
        description:
          The highest duty cycle that the LED may have, in 255ths.

      default-brightness:
        description:
          The brightness for a default-state of "on". A multicolor LED has one
          for all its colors.
        $ref: /schemas/types.yaml#/definitions/uint32

      ti,default-pattern:
        description:
          A pattern to play from the start, in place of default-state, as tuples
          of a level from 0 to 255 and a time in milliseconds. Each is a straight
          line to the level of the next. On a color, it is that color's own line.
        $ref: /schemas/types.yaml#/definitions/uint32-array

      active-high:
        description: The LED is lit while its output sinks, which is the default.
        type: boolean

      active-low:
        description:
          The LED is lit while its output is released. On a multicolor LED, this
          holds for each color that is not active-high.
        type: boolean

      ti,dark-in-suspend:
        description:
          The LED is dark while the system sleeps. A multicolor LED has this for
          all its colors, and a dimmer for all the outputs of its bank.
        type: boolean

    allOf:
      - if:
          required:
            - active-low
        then:
          properties:
            active-high: false

  led:
    description:
      One LED or, if it has children, one multicolor LED. It is usually called
      led@N or multi-led@N, but may have a name of its own, such as power-red@0.
    type: object
    $ref: '#/$defs/light'

    properties:
      reg:
        description:
          The output. For a multicolor LED, by convention, that of its first color.
        maxItems: 1

      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

    required:
      - reg

  color:
    description: One color of a multicolor LED.
    type: object
    $ref: '#/$defs/light'

    properties:
      reg:
        description: The output.
        maxItems: 1

      default-intensity:
        description: This color's share in the LED's default color.
        $ref: /schemas/types.yaml#/definitions/uint32

    required:
      - reg
      - color

  bank:
    description: A group of outputs that has one generator to itself.
    type: object

    properties:
      dimmer:
        description:
          The bank's generator as one brightness for all its outputs. On a
          controller with no level per output, the bank must then have all the
          colors of a multicolor LED or none.
        $ref: '#/$defs/light'
        unevaluatedProperties: false

  routed-bank:
    description: A bank whose outputs can be chosen freely.
    type: object
    $ref: '#/$defs/bank'

    properties:
      led-sources:
        description: The outputs in the bank.
        $ref: /schemas/types.yaml#/definitions/uint32-array

    required:
      - led-sources

...
