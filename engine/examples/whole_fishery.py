from .building import Example

EXAMPLES: tuple[Example, ...] = ()
