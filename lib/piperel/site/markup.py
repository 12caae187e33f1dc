"""HTML that several of the site's own pages share."""


def table(caption: str, head: list[str], rows: list[str]) -> str:
    """All of it is HTML already."""
    titles = "".join(f"<th>{title.capitalize()}</th>" for title in head)
    body = "\n".join(f"<tr>{row}</tr>" for row in rows)
    return (
        f'<div class="pr-table" tabindex="0"><table><caption>{caption}</caption>'
        f"<thead><tr>{titles}</tr></thead><tbody>{body}</tbody></table></div>"
    )
