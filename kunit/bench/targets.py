# SPDX-License-Identifier: GPL-2.0-only
"""The targets, each held against the results of one chip."""

from dataclasses import dataclass
from itertools import combinations
from statistics import median_low
from typing import Callable, Iterator, NamedTuple, Sequence

from . import floor
from .judge import RIGHT, Result
from .loads import DRIFT, EDGE_MS, IDLE, RAINBOW, TOGGLE, TRIGGER, Load
from .record import END, PROBED, RUNNING, STARTING
from .rigs import Chip

SLACK_US = 1000
BYTES_PER_LED = 1024
PLAN_US = 200
SEARCH_US = 3500
IRQS_OFF_US = 20
# Less than this over ten minutes is the worker's jitter.
DRIFT_US = 100
# Its numbers, its colours' wishes, and the tuples and the lines of each colour
RAINBOW_ALLOCATIONS = 2 + 2 * 3


class Board(NamedTuple):
    """What is measured on one chip, and on each length of chain."""

    one: Result
    every: Result
    timing: Result
    binding: Result
    interrupts: Result


@dataclass
class Results:
    """Everything that was measured on one kind of chip."""

    chip: Chip
    loads: list[Result]     # every load, on every driver
    patterns: list[Result]  # every pattern, likewise
    tuples: list[Result]    # one pattern, in few tuples and in many
    tables: list[Result]    # a fast blink beside short tables, and beside long ones
    overload: Result
    pi5: list[Result]
    flood: Result
    one_led: Result         # a board with a single LED
    boards: list[Board]     # the chip alone, and then any chains of it

    def own(self, load: Load) -> Result:
        return next(result for result in self.own_loads() if result.load is load)

    def own_loads(self) -> list[Result]:
        return [result for result in self.loads + self.patterns if result.driver.ours]

    def all_own(self) -> list[Result]:
        return [*self.own_loads(), *self.pi5, self.flood, self.one_led,
                *(result for board in self.boards[1:] for result in (board.one, board.every))]


Verdict = tuple[str, bool]
Target = tuple[str, Callable[[Results], Verdict]]


def pictures(results: Results) -> Verdict:
    played = results.all_own()
    wrong = [result.load.name for result in played if result.picture != RIGHT]
    return f"wrong: {'; '.join(wrong)}" if wrong else f"in all {len(played)} runs", not wrong


def has_floor(result: Result) -> bool:
    pattern = result.record.script.pattern
    return not (pattern and pattern.outnumbers(result.chip))


def near_floor(results: Results) -> Verdict:
    """A load that costs less than its floor would show that the floor is wrong."""
    loads = [result for result in results.own_loads() if has_floor(result)]
    worst = max((result for result in loads if result.floor),
                key=lambda result: result.clocks / result.floor)
    return (f"at worst {worst.clocks / worst.floor:.3f} times, in {worst.load.name}",
            all(result.floor <= result.clocks <= 1.1 * result.floor for result in loads))


def all_switched(results: Results) -> Verdict:
    result = results.own(TRIGGER)
    return (f"{result.transfers / result.changes:g} transfer of "
            f"{result.clocks / result.changes:g} clocks an edge",
            result.transfers == result.changes)


def lone_delay(results: Results) -> Verdict:
    """By the median, since each delay is rounded by up to 1 µs: a fiftieth of it, on SPI."""
    own, *peers = (median_low(delay.first_us for delay in result.delays)
                   for result in results.loads if result.load is TOGGLE)
    peer = min(peers)
    return f"{own} µs; the peer {peer} µs", own <= 1.1 * peer


def plan_time(results: Results) -> Verdict:
    us = results.boards[0].timing.record.us("plan")
    return f"{us:.1f} µs for {results.chip.outputs} outputs", 0 < us < PLAN_US


def search_time(results: Results) -> Verdict:
    timing = results.boards[0].timing.record
    us = timing.us("search")
    return f"{us:.0f} µs; the median {timing.us('median_search'):.0f} µs", us < SEARCH_US


def interrupts_off(results: Results) -> Verdict:
    us = max(board.interrupts.record.us("irqs_off") for board in results.boards)
    return f"at most {us:.1f} µs", us < IRQS_OFF_US


def callback_time(results: Results) -> Verdict:
    least = min(board.timing.record.us("callback_min") for board in results.boards)
    most = max(board.timing.record.us("callback_max") for board in results.boards)
    return f"{least * 1000:.0f} to {most * 1000:.0f} ns", 0 < most <= 1.1 * least


def one_frame(results: Results) -> Verdict:
    result = results.pi5[0]
    return f"{result.clocks / result.changes:g} clocks an edge", result.clocks == result.floor


def drift(results: Results) -> Verdict:
    us = results.own(DRIFT).shown.drift_us
    return f"{us:.0f} µs", abs(us) < DRIFT_US


def seconds(result: Result) -> float:
    return (result.record.marks[END]["us"] - result.record.marks[RUNNING]["us"]) / 1e6


def share_of_bus(result: Result) -> float:
    return result.chip.wire_us(result.record.running("clocks")) / 1e6 / seconds(result)


def half_the_bus(results: Results) -> Verdict:
    """Far less would mean that the load is too light, or that the LEDs are starved."""
    share = share_of_bus(results.overload)
    return f"{share:.1%}", 0.3 < share <= 0.5


def bus_share(results: Results) -> Verdict:
    share = max(share_of_bus(result) for result in results.own_loads()
                if (pattern := result.record.script.pattern) and pattern.fades)
    return f"at most {share:.1%}", share <= 0.1


def prepare_us(result: Result) -> float:
    return result.record.running("prepare_ns") / 1000 / result.transfers


def step_time(results: Results) -> Verdict:
    few, many = map(prepare_us, results.tuples)
    return f"{many:.2f} µs; with 4, {few:.2f} µs", 0 < many <= 1.1 * few


def sync_time(results: Results) -> Verdict:
    few, many = map(prepare_us, results.tables)
    record = results.tables[-1].record
    edges = len(record.events(0, record.marks[RUNNING]["us"], record.marks[END]["us"]))
    wanted = round(seconds(results.tables[-1]) * 1000 / EDGE_MS)
    return (f"{many:.1f} µs; with 9, {few:.1f} µs; {edges} edges",
            0 < many <= 1.1 * few and abs(edges - wanted) <= 1)


def one_switched(results: Results) -> Verdict:
    result = results.own(TOGGLE)
    reads = result.record.running("reads")
    return (f"{result.transfers / result.changes:g} write, {reads} reads, "
            f"{result.clocks / result.changes:g} clocks",
            (result.transfers, reads, result.clocks) == (result.changes, 0, result.floor))


def silence(results: Results) -> Verdict:
    """The floor says which loads the chip can keep up by itself."""
    quiet = [result.record for result in results.own_loads() if not result.floor]
    transfers, wakeups, timers = (sum(record.running(counter) for record in quiet)
                                  for counter in ("transfers", "wakeups", "timers"))
    return (f"{transfers} transfers, {wakeups} wake-ups, {timers} timers in {len(quiet)} loads",
            len(quiet) >= len(IDLE) and not transfers + wakeups + timers)


def beats(own: Result, peer: Result) -> bool:
    """Both with the start and without it, so that neither part can hide the other."""
    # A peer whose timer rounds up has fewer edges to pay for.
    theirs = peer.clocks * own.edges / peer.edges if peer.edges else peer.clocks
    # No peer waits until the generator is sure not to stand still.
    waits = own.edges and own.chip.ready_ms
    return own.clocks <= theirs and bool(
        waits or own.start_clocks + own.clocks <= peer.start_clocks + theirs)


def against_peers(results: Results) -> Verdict:
    pairs = [(results.own(peer.load), peer) for peer in results.loads
             if not peer.driver.ours and peer.picture == RIGHT]
    lost = [f"{peer.load.name}: {own.start_clocks}+{own.clocks} > {peer.start_clocks}+{peer.clocks}"
            for own, peer in pairs if not beats(own, peer)]
    return "; ".join(lost) or f"in all {len(pairs)} comparisons", bool(pairs) and not lost


def latency(results: Results) -> Verdict:
    runs = results.loads + [run for board in results.boards for run in (board.one, board.every)]
    worst = max(delay.first_us - results.chip.wire_us(delay.floor)
                for result in runs if result.driver.ours for delay in result.delays)
    return f"at worst the floor's time + {worst / 1000:.2f} ms", worst <= SLACK_US


def flood_lag_us(flood: Result) -> int:
    return max(delay.last_us for delay in flood.delays)


def newest_wins(results: Results) -> Verdict:
    """The last request may have to wait for one transfer that is under way, and no more."""
    flood = results.flood
    backlog, lag_us = flood.record.marks[END]["backlog"], flood_lag_us(flood)
    edge_us = flood.chip.wire_us(floor.switch(flood.chip, list(range(flood.chip.outputs))))
    return (f"shown after {lag_us / 1000:.2f} ms; longest queue {backlog}",
            flood.picture == RIGHT and backlog == 1 and lag_us <= 2 * edge_us + SLACK_US)


def no_allocation(results: Results) -> Verdict:
    """A meter that saw no allocation in probe would be blind."""
    runs = [result.record for result in results.all_own()]
    # What the LED core allocates to set our trigger has that on its stack, and is left out.
    starts = [STARTING if result.load is RAINBOW else PROBED for result in results.all_own()]
    count = sum(run.marks[END]["allocations"] - run.marks[start]["allocations"]
                for run, start in zip(runs, starts))
    patterns = sum("/hw_pattern " in line for run in runs for line in run.script.lines)
    rainbows = starts.count(STARTING)
    return (f"{count} allocations for {patterns + rainbows} patterns",
            count <= patterns + RAINBOW_ALLOCATIONS * rainbows
            and all(run.marks[PROBED]["allocations"] for run in runs))


def held(result: Result) -> int:
    """Bytes that the driver holds, beyond the led_classdev of each LED."""
    mark = result.record.marks[END]
    return mark["held"] - result.record.script.leds * mark["classdev"]


def bytes_per_led(results: Results) -> float:
    """What each further LED costs. In a chain, that includes its share of a further chip."""
    most = results.boards[-1].one
    return (held(most) - held(results.one_led)) / (most.record.script.leds - 1)


def memory(results: Results) -> Verdict:
    size = bytes_per_led(results)
    return f"{size:.0f} bytes", 0 < size <= BYTES_PER_LED


def slowest_us(result: Result) -> int:
    return max(delay.first_us for delay in result.delays)


def growth(results: Results, measure: Callable[[Board], float], unit: str) -> Verdict:
    """A chip's share may not rise with the chain, beyond a tenth for the allocator's rounding."""
    shares = [measure(board) / board.one.chip.units for board in results.boards[1:]]
    return (f"{', '.join(f'{share:.0f}' for share in shares)} {unit} a chip",
            all(longer <= 1.1 * shorter for shorter, longer in combinations(shares, 2)))


TARGETS: Sequence[Target] = (
    ("The right picture", pictures),
    ("Every load: within 1.1 of its floor", near_floor),
    ("All LEDs on one trigger: one transfer", all_switched),
    ("One LED switched: one write, no read", one_switched),
    ("Chip-timed or idle: no transfer, no wake-up", silence),
    ("No more clocks than a peer that is right", against_peers),
    ("Request to pin: the transfer + 1 ms", latency),
    ("A lone LED: within 1.1 of the quickest peer", lone_delay),
    (f"A plan with no search: under {PLAN_US} µs", plan_time),
    (f"A search: under {SEARCH_US} µs", search_time),
    (f"Interrupts off: under {IRQS_OFF_US} µs", interrupts_off),
    ("A callback: the same time on any output", callback_time),
    ("Patterns: no drift in ten minutes", drift),
    ("A step: the same time with 1,024 tuples", step_time),
    ("A sync: the same time beside 1,023 tuples", sync_time),
    ("Patterns: at most half of the bus", half_the_bus),
    ("Flood: the newest state wins, no queue grows", newest_wins),
    ("After probe, only patterns are allocated", no_allocation),
    (f"At most {BYTES_PER_LED} bytes an LED beyond led_classdev", memory),
)

FADE_TARGETS: Sequence[Target] = (("Fades: at most a tenth of the bus", bus_share),)

SPI_TARGETS: Sequence[Target] = (
    ("On a Pi 5: one frame an edge", one_frame),
    ("Chain: time for one LED at most linear",
     lambda each: growth(each, lambda board: slowest_us(board.one), "µs")),
    ("Chain: time for all LEDs at most linear",
     lambda each: growth(each, lambda board: slowest_us(board.every), "µs")),
    ("Chain: planning at most linear",
     lambda each: growth(each, lambda board: board.timing.record.us("plan"), "µs")),
    ("Chain: memory at most linear",
     lambda each: growth(each, lambda board: held(board.one), "bytes")),
)


def check(every: Sequence[Results]) -> Iterator[tuple[str, str, str, bool]]:
    """Each target, chip, measured value, and whether that meets it."""
    for targets, chips in ((TARGETS, every),
                           (FADE_TARGETS, [each for each in every if each.chip.dims]),
                           (SPI_TARGETS, [each for each in every if each.chip.spi_hz])):
        for name, target in targets:
            for results in chips:
                yield (name, results.chip.name, *target(results))
