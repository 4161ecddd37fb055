# SPDX-License-Identifier: (GPL-2.0-only OR MIT)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/bridge/lcd-source-driver.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Cascade of TFT-LCD source drivers

maintainers:
  - The srcdrv developers <srcdrv@example.org>

description:
  Bare TFT-LCD glass whose columns are driven by a cascade of source drivers. A
  timing controller of the board's own turns DPI video into the chips' bus. One
  node stands for that controller and all the chips, which have no registers.

properties:
  compatible:
    enum:
      - hit,hd66350t
      - hynix,hm10s604
      - lcd-source-driver
      - samsung,ks0644
      - samsung,s6c0668
      - sharp,lh168m

  firmware-name:
    maxItems: 1
    description:
      With the compatible lcd-source-driver, the file that describes the chips,
      such as srcdrv/salvage.chip.

  num-chips:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 64
    description: Length of the cascade.

  outputs-per-chip:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 6
    maximum: 2400
    description:
      Outputs in use on each chip. By default the fewest that cover the line.

  num-banks:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2]
    default: 1
    description:
      With 2, odd and even chips are on separate buses at half the clock.

  output-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 153597
    default: 0
    description:
      Unconnected outputs before the first connected one, counted from output 1
      of chip 1.

  mirrored:
    type: boolean
    description: Output 1 of chip 1 is at the right edge of the glass.

  shift-direction:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [right, left]
    description:
      The direction strap; right fills a chip from output 1. By default left on
      mirrored glass and right otherwise.

  stripe-order:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb, rbg, grb, gbr, brg, bgr]
    default: rgb
    description: The colour stripes of a pixel, from the left.

  normally-black:
    type: boolean
    description: The glass is dark with no voltage across it.

  inversion-mode:
    $ref: /schemas/types.yaml#/definitions/string
    pattern: '^(dot|column|([2-9]|1[0-6])line|1\+2line)$'
    default: dot
    description: How the timing controller alternates the polarity at first.

  data-invert-mode:
    $ref: /schemas/types.yaml#/definitions/string
    enum: ["off", "on", auto]
    default: "off"
    description: How the timing controller uses the data inversion pins.

  dither-mode:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [none, frc]
    default: none
    description: How the timing controller shows 8-bit video on 6-bit chips.

  start-delay-cycles:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 16
    description:
      Bus clocks from the start pulse to the first data, where the chips differ
      from their datasheet.

  gate-driver:
    $ref: /schemas/types.yaml#/definitions/string
    default: none
    description:
      The gate drivers that open the rows. It is none, nv1047, or the name of a
      description that is loaded as the firmware srcdrv/NAME.gate.

  gate-outputs-per-chip:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 4096
    description:
      The outputs in use on each gate driver. By default, the choice that needs
      the fewest chips.

  gate-output-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 4095
    default: 0
    description: Unconnected gate outputs that the scan passes before the top row.

  scan-direction:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [forward, reverse]
    default: forward
    description:
      The way through the gate drivers' outputs that leads from the top row to
      the bottom one. Forward begins at output 1.

  row-delay-ns:
    maximum: 100000
    default: 1000
    description: How long the far end of a row takes to turn off.

  dpi-format:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [rgb888, rgb666, rgb666-padhi, rgb565]
    description:
      The wires from the encoder to the timing controller. rgb666-padhi has each
      colour in the low six bits of its own byte. Without this an encoder that
      negotiates is offered rgb888 first, and any other keeps its own default.

  vcc-supply:
    description: Logic supply. First on and last off.

  vgl-supply:
    description:
      The gate drivers' negative supply. On after vcc and before the control
      inputs. If its regulator reports a voltage, that is the magnitude.

  avdd-supply:
    description:
      Analogue supply. On after the control inputs, and only while the polarity
      alternates.

  bias-supply:
    description:
      A bias chip's one enable, if avdd-supply is a regulator without a switch
      that is fed from it. It is switched in the place of avdd-supply.

  vref-supply:
    description: Supply of the gamma references' divider or buffer. On after avdd.

  vcom-supply:
    description:
      The common electrode, or its amplifier's supply if it has a DAC. On after
      vref.

  vgh-supply:
    description: The gate drivers' positive supply. Last on and first off.

  io-channels:
    minItems: 1
    maxItems: 33
    description:
      DAC outputs for each driven reference, highest first, and then optionally
      one for the common electrode. A single output is the common electrode's.

  dac-gain-milli:
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 33
    items:
      minimum: 1
      maximum: 50000
    description:
      The gain of the amplifiers behind the io-channels, in thousandths; one for
      all, or one for each. By default 1000.

  vcc-microvolt:
    description: The logic supply. By default what its regulator reports.

  avdd-microvolt:
    description: The analogue supply. By default what its regulator reports.

  vcom-microvolt:
    description:
      The common electrode. Its regulator is set to this if it can be. By
      default what that regulator reports, or half of avdd.

  vgh-microvolt:
    description: The gate supply that opens a row.

  vgl-microvolt:
    description: The gate supply that shuts a row; a negative number.

  gamma-microvolt:
    minItems: 4
    maxItems: 32
    description:
      Every reference pin, highest first; 0 for an optional pin left open.

  power-step-delay-ms:
    maximum: 200
    default: 10
    description: Time for a supply to settle or drain before the next step.

  power-min-off-ms:
    maximum: 2000
    default: 500
    description: Least time from the last supply going off to the first coming on.

  shift-gpios:
    maxItems: 1
    description: The direction strap (SHL, LBR or L/R).

  outputs-gpios:
    maxItems: 1
    description: The strap that selects 402 outputs (SELT or OS).

  speed-gpios:
    maxItems: 1
    description: The strap for bus clocks above 40 MHz (FSL).

  scan-gpios:
    maxItems: 1
    description: The gate drivers' direction strap, active to scan forward.

  enable-gpios:
    maxItems: 1
    description:
      Lets the timing controller drive the bus. While it is inactive, the
      controller must hold every pin of the chips low.

  ready-gpios:
    maxItems: 1
    description:
      From the timing controller; active while it scans every row without DC.
      It must be inactive while enable-gpios is.

  drain-gpios:
    maxItems: 1
    description:
      While it is active the scan goes on, but the board gives every cell the
      smallest swing, whatever the picture.

  inversion-select-gpios:
    minItems: 1
    maxItems: 4
    description:
      Tell the timing controller the index of the inversion mode in
      inversion-select-modes, least significant bit first.

  inversion-select-modes:
    $ref: /schemas/types.yaml#/definitions/non-unique-string-array
    minItems: 1
    maxItems: 16
    items:
      pattern: '^(dot|column|([2-9]|1[0-6])line|1\+2line)$'
    description: The inversion modes that the timing controller has.

  clock-gpios:
    maxItems: 1
    description: The bus clock, on a bench board without a timing controller.

  start-gpios:
    maxItems: 1
    description: The start pulse, likewise.

  latch-gpios:
    maxItems: 1
    description: The line latch, likewise.

  polarity-gpios:
    maxItems: 1
    description: The polarity, likewise.

  invert-gpios:
    minItems: 1
    maxItems: 2
    description:
      The data inversion pins, likewise, unless they are tied low. The S6C0668
      has one, and the other chips two.

  data-gpios:
    minItems: 18
    maxItems: 48
    description: The data lanes, likewise, starting with bit 0 of the first lane.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    properties:
      port@0:
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false
        description: Input from a DPI encoder.

        properties:
          endpoint:
            $ref: /schemas/media/video-interfaces.yaml#
            unevaluatedProperties: false

            properties:
              pclk-sample:
                enum: [0, 1]

      port@1:
        $ref: /schemas/graph.yaml#/properties/port
        description: Output to the panel, whose node must have a panel-timing.

    required:
      - port@0
      - port@1

required:
  - compatible
  - num-chips
  - vcc-supply
  - avdd-supply
  - ports

dependencies:
  dac-gain-milli: [io-channels]
  inversion-select-gpios: [inversion-select-modes]
  clock-gpios: [start-gpios]
  start-gpios: [latch-gpios]
  latch-gpios: [polarity-gpios]
  polarity-gpios: [data-gpios]
  data-gpios: [clock-gpios]
  invert-gpios: [clock-gpios]

allOf:
  - if:
      properties:
        compatible:
          contains:
            const: lcd-source-driver
    then:
      required:
        - firmware-name
    else:
      properties:
        firmware-name: false
        output-offset:
          maximum: 26877

  - if:
      properties:
        compatible:
          contains:
            const: sharp,lh168m
    then:
      properties:
        gamma-microvolt:
          minItems: 18
          maxItems: 18
        clock-gpios: false
        outputs-gpios: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - hit,hd66350t
              - samsung,ks0644
    then:
      properties:
        outputs-per-chip:
          enum: [384, 402]
        gamma-microvolt:
          minItems: 10
          maxItems: 10
        data-gpios:
          minItems: 48

  - if:
      properties:
        compatible:
          contains:
            enum:
              - hynix,hm10s604
              - samsung,s6c0668
    then:
      properties:
        gamma-microvolt:
          minItems: 10
          maxItems: 10
        outputs-gpios: false
        data-gpios:
          minItems: 36
          maxItems: 36

  - if:
      properties:
        compatible:
          contains:
            enum:
              - samsung,s6c0668
              - sharp,lh168m
    then:
      properties:
        outputs-per-chip:
          const: 384

  - if:
      properties:
        compatible:
          contains:
            const: hynix,hm10s604
    then:
      properties:
        outputs-per-chip:
          enum: [402, 420]

  - if:
      not:
        properties:
          compatible:
            contains:
              enum:
                - hit,hd66350t
                - lcd-source-driver
    then:
      properties:
        speed-gpios: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    source-driver {
        compatible = "samsung,s6c0668";
        num-chips = <8>;
        dpi-format = "rgb666";
        vcc-supply = <&lcd_vcc>;
        avdd-supply = <&lcd_avdd>;
        vref-supply = <&lcd_vref>;
        vcom-microvolt = <3200000>;
        gamma-microvolt = <6800000 6000000 5200000 4600000 4000000
                           3000000 2400000 1800000 1000000 200000>;
        shift-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
        enable-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
        ready-gpios = <&gpio 7 GPIO_ACTIVE_HIGH>;
        inversion-select-gpios = <&gpio 6 GPIO_ACTIVE_HIGH>;
        inversion-select-modes = "dot", "2line";

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;

                endpoint {
                    remote-endpoint = <&dpi_out>;
                    pclk-sample = <1>;
                };
            };

            port@1 {
                reg = <1>;

                endpoint {
                    remote-endpoint = <&panel_in>;
                };
            };
        };
    };
