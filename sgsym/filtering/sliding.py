"""Slide integer taps along integer samples.

Each list is packed into one long integer, with a field of bytes for every number. The product of the two then holds
every sum in a field of its own, as a product of polynomials does in its coefficients (Kronecker's substitution). Python
multiplies them several times as fast as it would run the loop.
"""

from collections.abc import Sequence


def sliding_sums(taps: Sequence[int], samples: Sequence[int]) -> list[int]:
    """Return the weighted sum of each window.

    >>> sliding_sums([-1, 0, 2], [5, -7, 1, 30])
    [-3, 67]
    """
    largest_sample = max(max(samples), -min(samples))
    sum_bits = sum(map(abs, taps)).bit_length() + largest_sample.bit_length()
    size = sum_bits // 8 + 1  # bytes in a field, with room for a sign
    bias = 1 << (8 * size - 1)  # is added to a field to read or write it, since bytes cannot be negative

    def biases(count: int) -> int:
        return int.from_bytes(bias.to_bytes(size) * count)

    def packed(values: Sequence[int]) -> int:
        fields = b"".join([(value + bias).to_bytes(size) for value in values])
        return int.from_bytes(fields) - biases(len(values))

    count = len(samples) + len(taps) - 1
    product = packed(samples) * packed(taps[::-1])
    fields = (product + biases(count)).to_bytes(count * size)
    whole_windows = range((len(taps) - 1) * size, len(samples) * size, size)
    return [int.from_bytes(fields[start : start + size]) - bias for start in whole_windows]
