"""The built-in exceptions."""


class BaseException:
    def __init__(self, *args):
        self.args = args

    def __str__(self):
        return "" if len(self.args) == 0 else str(self.args[0]) if len(self.args) == 1 else repr(self.args)

    def __repr__(self):
        return type(self).__name__ + "(" + ", ".join([repr(each) for each in self.args]) + ")"


class Exception(BaseException):
    pass


class ArithmeticError(Exception):
    pass


class AssertionError(Exception):
    pass


class AttributeError(Exception):
    pass


class ImportError(Exception):
    pass


class LookupError(Exception):
    pass


class NameError(Exception):
    pass


class RuntimeError(Exception):
    pass


class StopIteration(Exception):
    pass


class TypeError(Exception):
    pass


class ValueError(Exception):
    pass


class IndexError(LookupError):
    pass


class NotImplementedError(RuntimeError):
    pass


class OverflowError(ArithmeticError):
    pass


class ZeroDivisionError(ArithmeticError):
    pass


class KeyError(LookupError):
    def __str__(self):
        return repr(self.args[0]) if len(self.args) == 1 else super().__str__()
