"""What each chart shows, as the data that its element in `static/charts/` draws."""
