"""The administrator's pages about a clinic's accounts."""

from uuid import UUID

from allauth.mfa.models import Authenticator
from allauth.mfa.utils import is_mfa_enabled
from django.contrib import messages
from django.db.models import Exists, OuterRef
from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from clinic.access import UserRequest, role_required
from clinic.accounts import mail, mail_server, users
from clinic.accounts.forms import InvitationForm, PersonForm
from clinic.common.forms import errors_as_messages, errors_on, form_from
from clinic.models.users import Role, User

INVITED = _("They are invited.")
STEPS = {
    "invite": (users.invite_again, INVITED),
    "deactivate": (users.deactivate, _("The account is deactivated.")),
    "reactivate": (users.reactivate, _("The account is active again.")),
    "remove_authenticator": (users.remove_authenticator, _("The authenticator is removed.")),
    "unlink_sign_on": (users.unlink_sign_on, _("The account is unlinked.")),
}


@role_required(Role.ADMINISTRATOR)
def people(request: UserRequest) -> HttpResponse:
    form = form_from(request, InvitationForm)
    if form.is_valid():
        with errors_on(form):
            invited = users.invite(request.user, **form.cleaned_data)
            messages.success(request, INVITED)
            return redirect("person", invited.id)
    has_app = Exists(Authenticator.objects.filter(user=OuterRef("pk")))
    rows = request.user.clinic.users.annotate(has_authenticator=has_app)
    context = {"form": form, "people": rows.order_by("-is_active", "last_name", "username")}
    return render(request, "administration/people.html", context)


@role_required(Role.ADMINISTRATOR)
def person(request: UserRequest, user_id: UUID) -> HttpResponse:
    shown = _get_person(request, user_id)
    initial = {"first_name": shown.first_name, "last_name": shown.last_name, "roles": shown.roles}
    form = form_from(request, PersonForm, edits=True, initial=initial)
    if form.is_valid():
        with errors_on(form):
            users.update_account(request.user, shown, **form.cleaned_data)
            messages.success(request, _("The account is saved."))
            return redirect("home" if shown == request.user else "people")
    context = {
        "tab": "people",
        "person": shown,
        "form": form,
        "has_authenticator": is_mfa_enabled(shown),
        "link": mail.password_link(shown) if shown.is_invited else None,
        "is_unsent": mail.is_invitation_unsent(shown),
        "last_sending": mail_server.last_sending(),
    }
    return render(request, "administration/person.html", context)


@role_required(Role.ADMINISTRATOR)
@require_POST
def change_access(request: UserRequest, user_id: UUID) -> HttpResponse:
    shown = _get_person(request, user_id)
    if request.POST.get("step") not in STEPS:
        return HttpResponseBadRequest()
    take_step, done = STEPS[request.POST["step"]]
    with errors_as_messages(request):
        take_step(request.user, shown)
        messages.success(request, done)
    return redirect("person", shown.id)


def _get_person(request: UserRequest, user_id: UUID) -> User:
    return get_object_or_404(request.user.clinic.users, id=user_id)
