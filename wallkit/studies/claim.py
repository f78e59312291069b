"""One conclusion of a publication, and whether the recomputed results bear it out."""

from dataclasses import KW_ONLY, dataclass

from wallkit.text import Text, joined

NO_CAUSE = Text("No cause was found.")


@dataclass(frozen=True)
class Claim:
    """A conclusion of a publication, with the outcome of the comparison that tests it.

    Args:
        statement: The conclusion, as a sentence.
        published: The publication's own evidence for it, and where that is printed.
        computed: The same evidence, recomputed.
        met: Whether the computed evidence bears it out; None if it could not be tested.
        fitted: The input or reading, chosen with the published results in view, without which it would not hold.
        cause: Why it fails, if that is known. It is given only when it does.
        note: What else a reader must know, such as the test that was applied or what an untested claim needs.

    Example:
        >>> claim = Claim("The wall yields below 1% drift.", "0.8%", "0.9%", met=0.9 < 1, fitted="the hinge's length")
        >>> claim.verdict, claim.explanation
        ('holds if', "It rests on a fitted input: the hinge's length.")
    """

    statement: str
    published: str
    computed: str
    met: bool | None
    _: KW_ONLY
    fitted: str = ""
    cause: str = ""
    note: str = ""

    @property
    def verdict(self) -> str:
        """`holds`, `holds if`, `fails` or `untested`."""
        if self.met is None:
            return "untested"
        return "fails" if not self.met else "holds if" if self.fitted else "holds"

    @property
    def explanation(self) -> Text:
        """The fitted input of a claim that `holds if`, or the cause of one that fails; and then its note."""
        reasons = {
            "holds if": Text("It rests on a fitted input: {fitted}.", fitted=self.fitted),
            "fails": self.cause or NO_CAUSE,
        }
        return joined(" ", filter(None, [reasons.get(self.verdict), self.note]))
