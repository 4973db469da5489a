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
  blink an output. A child with a unit address describes the LED on that output.
  A child named bank-N sets generator N aside for a group of outputs; the other
  generators are open to every LED that is in no bank.

  No output may be described twice, or be in two banks. Outputs that are not
  described stay off, except that a controller with no children at all has an
  LED on every output.

  Each controller's binding takes its children from the definitions here, and
  adds its own limits.

properties:
  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  ti,default-leds:
    type: boolean
    description:
      Every output that no enabled child describes has an LED too.

patternProperties:
  '^multi-led@[0-9a-f]+$':
    $ref: leds-class-multicolor.yaml#
    description: A node of this name must have at least one color as a child.
    not:
      patternProperties:
        '@[0-9a-f]+$': false

additionalProperties: true

$defs:
  light:
    description: What LEDs and dimmers have in common.
    type: object
    $ref: common.yaml#

    properties:
      max-brightness:
        description:
          A limit of 0, or above the output's own range (255, or 1 for an
          output that only switches), has no effect.

  led:
    description:
      One LED or, if it has children, one multicolor LED. It is usually called
      led@N or multi-led@N. A node with a name of its own, such as power-red@0,
      lends that name to an LED that has no other.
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
    $ref: common.yaml#

    properties:
      reg:
        description: The output.
        maxItems: 1

    required:
      - reg
      - color

  bank:
    description: A generator that is set aside for a group of outputs.
    type: object

    properties:
      dimmer:
        description:
          One more LED, which gives no light of its own but scales all the
          bank's outputs. Its default-state is "on" unless one is given. On a
          controller with no level per output, the bank's LEDs then only switch,
          so it must have all the colors of a multicolor LED or none.
        $ref: '#/$defs/light'
        unevaluatedProperties: false

  routed-bank:
    description: A bank whose outputs can be chosen freely.
    type: object
    $ref: '#/$defs/bank'

    properties:
      led-sources:
        description:
          The outputs in the bank. They use no other generator, and no other
          output uses this one.
        $ref: /schemas/types.yaml#/definitions/uint32-array

    required:
      - led-sources

...
