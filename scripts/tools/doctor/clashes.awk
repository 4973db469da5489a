# SPDX-License-Identifier: GPL-2.0-only
# Find the parameters of overlay number Load that cannot both have their way.

function is_given(name) {
	return (Load, name) in Value && !(is_switch(name) && is_off(Value[Load, name]))
}

function clash(first, second, why) {
	if (!((Load, first, second) in Clashed))
		report("problem", Line[Load, second], first " and " second " clash: " why, "take one out")
	Clashed[Load, first, second] = 1
}

# Give a thing to a parameter, unless another has it.
function claim(thing, name) {
	if ((Load, thing) in Owner)
		clash(Owner[Load, thing], name, "both want " thing)
	else
		Owner[Load, thing] = name
}

function claim_outputs(name, first, count) {
	while (is_given(name) && count--)
		claim("output " first++, name)
}

# An output that is a colour, a GPIO line or a sense pin has no LED of its own.
function check_led_parameter(name, output,    owner) {
	if (!is_given(name) || !((Load, "output " output) in Owner))
		return
	owner = Owner[Load, "output " output]
	if (owner != "rgb" output && owner != "diag" output)
		clash(owner, name, "output " output " then has no LED of its own")
}

# A gate that dims would chop a GPIO line, and cannot dim an LED that is lit while released.
function check_gate(name, output,    gate) {
	gate = "g" (1 + int(output / 8)) "_pwm"
	if (is_given(name) && is_given(gate))
		clash(gate, name, "output " output " is under that dimmer")
}

function check_brightness(name, state) {
	if (is_given(name) && !(is_given(state) && Value[Load, state] == "on"))
		report("note", Line[Load, name], name " is only for an LED that starts on", "add " state "=on")
}

# Each is of some use alone: for a boot loader's light, and for one that outlasts a power-off.
function check_retain(name, state,    keeps) {
	if (Bus[Chip[Load]] == "spi")
		return
	keeps = is_given(state) && Value[Load, state] == "keep"
	if (keeps && !is_given(name))
		report("note", Line[Load, state], state "=keep keeps nothing across a reboot, as the " \
		       "shutdown darkens the LED first", "add " name)
	else if (!keeps && is_given(name))
		report("note", Line[Load, name], name " holds the LED only until the next probe",
		       "add " state "=keep, to keep it across a reboot")
}

# A PWM only borrows a plain LED's output, so this comes after that LED's parameters are checked.
function claim_pwm_output(name) {
	if (is_given(name) && number(Value[Load, name]) >= 0)
		claim(sprintf("output %d", number(Value[Load, name])), name)
}

function check_outputs(    n, stems, i) {
	split("label trig state retain suspendoff brightness max breathe activelow", stems, " ")
	for (n = 0; n < Outputs[Chip[Load]]; n++) {
		claim_outputs("rgb" n, n, 3)
		claim_outputs("diag" n, n, 2)
		claim_outputs("gpio" n, n, 1)
		for (i = 1; i in stems; i++)
			check_led_parameter(stems[i] n, n)
		check_brightness("brightness" n, "state" n)
		check_retain("retain" n, "state" n)
		check_gate("gpio" n, n)
		check_gate("activelow" n, n)
		if (is_given("rgb" n))
			check_gate("activelow" n, n + 2)
		if (is_given("label" n))
			claim("the name " Value[Load, "label" n], "label" n)
		if (is_given("diag" n) && is_given("no_miso"))
			clash("no_miso", "diag" n, "faults are read through MISO")
	}
	claim_pwm_output("pwm0")
	claim_pwm_output("pwm1")
}

function check_clashes(    gate) {
	check_outputs()
	for (gate = 1; gate <= 2; gate++)
		if (is_given("g" gate "_pin") && is_given("g" gate "_pwm"))
			clash("g" gate "_pin", "g" gate "_pwm", "both want gate G" gate)
	if (is_given("err_pin") && is_given("no_miso"))
		clash("no_miso", "err_pin", "what ERR signals is read through MISO")
	if (is_given("allcall") && number(Value[Load, "allcall"]) == address_of(Load))
		clash("addr", "allcall", "both are the same address")
}
