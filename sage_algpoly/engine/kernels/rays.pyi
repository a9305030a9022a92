class UnluckyPrime(ArithmeticError): ...

class Rays:
    dim: int
    n_rows: int
