"""Evidence about an isomorphic ring, such as a monomial ring in other variables."""

from ringlab.caching import cached_property
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.structure import proves
from ringlab.errors import CertificateError, InputError
from ringlab.markup import shorten
from ringlab.rings import Element, Homomorphism, Ring


class ChangeOfVariables(Certificate):
    """An isomorphism from another `ring`, and a `certificate` about that ring.

    The `images` are those of its variables, after that of alpha if its field has one. The check is that they
    meet the relations and give a bijection. Bergen, lineal and Helly are defined by sums and products alone,
    so they carry over. The properties of a monomial ring depend on its variables, and are not claimed.
    """

    kind = "change_of_variables"
    images: tuple[Element, ...]
    ring: Ring
    certificate: Certificate

    def facts(self) -> dict[str, bool]:
        answers = {name: proves(self.certificate, self.ring, name) for name in ("bergen", "lineal", "helly")}
        return {name: answer for name, answer in answers.items() if answer is not None}

    @cached_property
    def isomorphism(self) -> Homomorphism:
        return Homomorphism(
            self.ring, self.images[0].ring, dict(zip(self.ring.names, self.images, strict=True))
        )

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, *self.images)
        require(self.images and len(self.images) == len(self.ring.names), "each variable needs one image")
        try:
            injective = self.isomorphism.is_injective()
        except InputError as error:
            raise CertificateError(str(error)) from None
        require(injective and self.ring.order == ring.order, "the change of variables is not bijective")
        require(self.facts(), "the certificate says nothing that an isomorphism keeps")
        self.certificate.check(self.ring)

    def _explain(self) -> list[str]:
        images = ", ".join(f"{x} = {image}" for x, image in zip(self.ring.names, self.images, strict=False))
        return [f"with {images}, it is {shorten(str(self.ring), 200)}", *self.certificate._explain()]
