"""Numbers, dates, times, money and measures as words."""
