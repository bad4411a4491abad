"""What every class, element and map shares. Nothing here knows about parking."""
