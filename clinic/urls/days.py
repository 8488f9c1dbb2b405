"""A period's days and walks."""

from django.urls import include, path

from clinic.views.days import pages, walks

about_a_period = [
    path("days/", pages.all_days, name="days"),
    path("days/<int:number>/", pages.one_day, name="day"),
    path("walks/<int:number>/", walks.one_walk, name="walk"),
    path("walks/<int:number>/signal/", walks.signal, name="walk-signal"),
]
urlpatterns = [path("periods/<uuid:period_id>/", include(about_a_period))]
