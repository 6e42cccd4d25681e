"""`python -m ep_verify` is the `epverify` command."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="epverify")
