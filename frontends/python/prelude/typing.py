"""`typing`, as far as it does anything."""

TYPE_CHECKING = False


def cast(kind, value):
    return value


class NamedTuple:
    """A subclass gets `_shown`, which gives the plain tuple."""

    def _source(self):
        return core.begin(self._shown())

    def __len__(self):
        return len(self._shown())

    def __getitem__(self, index):
        return self._shown()[index]

    def __hash__(self):
        return hash(self._shown())

    def __eq__(self, other):
        return self._shown() == _plain(other)

    def __lt__(self, other):
        return self._shown() < _plain(other)

    def __le__(self, other):
        return self._shown() <= _plain(other)

    def __gt__(self, other):
        return self._shown() > _plain(other)

    def __ge__(self, other):
        return self._shown() >= _plain(other)


def _plain(value):
    return core.each(value, lambda one: one._shown() if isinstance(one, NamedTuple) else one)
