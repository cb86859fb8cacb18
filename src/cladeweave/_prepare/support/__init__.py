"""Support values: their scale, and the edges that have too little."""
