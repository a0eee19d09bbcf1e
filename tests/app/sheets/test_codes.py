import hashlib
import hmac

from eigensheet.sheets.codes import read_code, seed, variant_code

SYMBOLS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"


def test_a_seed_is_the_documented_keyed_hash():
    message = b'["seed", "hw02", "student s1", "jordan-form#1"]'
    expected = hmac.new(b"secret", message, hashlib.sha256).hexdigest()[:32]
    assert seed("secret", "hw02", "student s1", "jordan-form#1") == expected


def test_a_code_survives_case_spaces_and_lookalike_letters():
    for n in range(50):
        code = variant_code("secret", "hw", str(n), [])
        assert read_code(code.lower().replace("-", " ").replace("0", "O").replace("1", "l")) == code


def test_every_single_slip_and_swap_is_caught():
    for n in range(10):
        code = variant_code("secret", "hw", str(n), []).replace("-", "")
        slips = {code[:i] + symbol + code[i + 1 :] for i in range(10) for symbol in SYMBOLS}
        slips |= {code[:i] + code[i + 1] + code[i] + code[i + 2 :] for i in range(9)}
        slips |= {code[1:], code + "0", ""}
        assert {typed for typed in slips if read_code(typed)} == {code}
