from django.urls import path

from clinic.views import days, days_walks

urlpatterns = [
    path("periods/<uuid:period_id>/days/", days.all_days, name="days"),
    path("periods/<uuid:period_id>/days/<int:number>/", days.one_day, name="day"),
    path("periods/<uuid:period_id>/walks/<int:number>/", days_walks.one_walk, name="walk"),
    path(
        "periods/<uuid:period_id>/walks/<int:number>/signal/", days_walks.signal, name="walk-signal"
    ),
]
